// The exact affine forms of a network's rows on the current piece.
//
// The rounded forms of PieceRows settle nearly all signs. An exact form is needed only for a sign
// that they leave open and for an exact vertex, and its numbers grow with every layer. So each
// exact form is computed when it is first asked for, and kept until its group's forms change.
#pragma once

#include "interrupts.hpp"
#include "subdivision/layers/layers.hpp"

namespace zerove {

class ExactForms {
 public:
  // `signs` points to the rows' signs on the current piece. The caller keeps them up to date.
  ExactForms(const Layers& layers, const signed char* signs, Interrupts& interrupts);

  // Discards a group's forms. Call it when the signs of the rows that they depend on have changed.
  void forget(size_t group) { ++versions_[group]; }

  // Returns the entries of the row's form, times a positive number that is the same for its whole
  // layer. The signs of all rows that it depends on must be settled.
  const Big* operator[](int row);

  // Says whose leads the rows Layers::lead are from here on.
  void take_leads(int leader) { leader_ = leader, ++leads_version_; }

 private:
  // The forms that a group sums: the constant that its biases multiply, and those activations of
  // its inputs that are not zero. Each form is packed into one long integer, with a field of
  // `field_limbs` limbs for each entry. One multiplication by a weight then serves all entries.
  struct PackedInputs {
    u64 version = 0;
    size_t field_limbs = 0;
    std::vector<int> columns;  // For each form, the position of its weight in the group's rows.
    std::vector<mp_limb_t> packed;
  };

  const Big* lead(int k);
  void renew_inputs(int group);
  void choose_inputs(int group);
  void pack_inputs(int group);
  const Big& factor(int row) const;
  void sum_inputs(const RowPlace& place);
  void unpack_sum(size_t field_limbs, Big* form);
  Big* entries(int row) { return &forms_[size_t(row - layers_.starts[1]) * layers_.width]; }

  const Layers& layers_;
  const signed char* signs_;
  Interrupts& interrupts_;
  std::vector<Big> forms_;  // The forms of all layers after the first.
  // A row's form is valid if its version equals that of its group, and so are a group's inputs.
  std::vector<u64> versions_, row_versions_;
  std::vector<PackedInputs> inputs_;
  std::vector<Big> ones_;  // For each layer, the integer that stands for 1 in its inputs.
  // A lead is valid if its version is the current one.
  std::vector<Big> leads_;
  std::vector<u64> lead_versions_;
  u64 leads_version_ = 0;
  int leader_ = 0;
  // The rest is scratch space.
  std::vector<int> stale_groups_;
  Big term_;
  std::vector<mp_limb_t> sum_;
};

}  // namespace zerove
