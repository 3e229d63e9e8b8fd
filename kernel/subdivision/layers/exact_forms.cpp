#include "subdivision/layers/exact_forms.hpp"

#include <span>

namespace zerove {

ExactForms::ExactForms(const Layers& layers, const signed char* signs, Interrupts& interrupts)
    : layers_(layers),
      signs_(signs),
      interrupts_(interrupts),
      forms_((layers.places.size() - layers.starts[1]) * layers.width * !layers.groups.empty()),
      versions_(layers.groups.size(), 1),
      row_versions_(layers.groups.empty() ? 0 : layers.places.size()),
      inputs_(layers.groups.size()),
      leads_(size_t(layers.outputs()) * layers.width),
      lead_versions_(layers.outputs()) {
  Big one = 1;
  for (const Layer& layer : layers.layers) {
    ones_.push_back(one);
    one *= layer.scale * layer.slope_scale;
  }
}

const Big* ExactForms::operator[](int row) {
  if (row < layers_.starts[1]) return layers_.layers[0].rows[row].data();
  if (layers_.is_a_side(row)) return layers_.guards[row - layers_.neurons()].data();
  if (row >= layers_.lead(0)) return lead(row - layers_.lead(0));
  const RowPlace& place = layers_.places[row];
  if (place.layer == 0) return layers_.layers[0].rows[place.position].data();
  if (row_versions_[row] != versions_[place.group]) {
    renew_inputs(place.group);
    sum_inputs(place);
    unpack_sum(inputs_[place.group].field_limbs, entries(row));
    row_versions_[row] = versions_[place.group];
  }
  return entries(row);
}

const Big* ExactForms::lead(int k) {
  Big* form = &leads_[size_t(k) * layers_.width];
  if (lead_versions_[k] == leads_version_) return form;
  const Big *own = (*this)[layers_.output(leader_)], *other = (*this)[layers_.output(k)];
  for (int j = 0; j < layers_.width; ++j) form[j] = own[j] - other[j];
  lead_versions_[k] = leads_version_;
  return form;
}

// Packs a group's inputs if they are stale, and before that those of the groups that they come
// from. It keeps its own stack, since a recursion could be as deep as the network.
void ExactForms::renew_inputs(int wanted) {
  auto is_stale = [&](int group) {
    return group >= 0 && inputs_[group].version != versions_[group];
  };
  if (!is_stale(wanted)) return;
  for (stale_groups_.assign(1, wanted); !stale_groups_.empty();) {
    const int group = stale_groups_.back();
    if (is_stale(group)) {
      const GroupWeights& weights = layers_.groups[group];
      for (int k : weights.inputs) {
        const int row = layers_.row(weights.layer - 1, k), earlier = layers_.places[row].group;
        if (earlier != stale_groups_.back() && is_stale(earlier) &&
            layers_.has_a_term(row, signs_[row]))
          stale_groups_.push_back(earlier);
      }
      if (stale_groups_.back() != group) continue;
      choose_inputs(group), pack_inputs(group);
    }
    stale_groups_.pop_back();
  }
}

// An activation is the row's form times 1 or times its slope. This returns that factor's numerator
// over slope_scale.
const Big& ExactForms::factor(int row) const {
  const RowPlace& place = layers_.places[row];
  const Layer& layer = layers_.layers[place.layer];
  return signs_[row] > 0 || layers_.is_carried(row) ? layer.slope_scale
                                                    : layer.slopes[place.position];
}

// Lists the inputs that are not zero on this piece, and chooses a field that is long enough for any
// entry of their weighted sum, with its sign. Such an entry is a sum of n products of an entry, a
// factor and a weight. So it is below 2^bits, where `bits` adds up the longest lengths of those
// three and the length of n. A field has at least one bit more, and so holds the sum in two's
// complement, also after a negative field below it has borrowed 1.
void ExactForms::choose_inputs(int group) {
  const GroupWeights& weights = layers_.groups[group];
  const size_t width = layers_.width;
  PackedInputs& inputs = inputs_[group];
  inputs.columns.assign(1, 0);
  i64 bits = bit_length(ones_[weights.layer]), factor_bits = 0;
  for (size_t t = 0; t < weights.inputs.size(); ++t) {
    const int row = layers_.row(weights.layer - 1, weights.inputs[t]);
    if (!layers_.has_a_term(row, signs_[row])) continue;
    inputs.columns.push_back(1 + int(t));
    const Big* form = (*this)[row];
    for (size_t j = 0; j < width; ++j) bits = std::max(bits, bit_length(form[j]));
    factor_bits = std::max(factor_bits, bit_length(factor(row)));
  }
  bits += factor_bits + weights.weight_bits + std::bit_width(inputs.columns.size());
  inputs.field_limbs = bits / 64 + 1;
}

// With B = 2^(64·field_limbs), a packed form is Σ entry_j·B^j modulo B^width.
void ExactForms::pack_inputs(int group) {
  const size_t layer = layers_.groups[group].layer;
  PackedInputs& inputs = inputs_[group];
  const size_t width = layers_.width, field = inputs.field_limbs, whole = field * width;
  inputs.packed.assign(inputs.columns.size() * whole, 0);
  mp_limb_t* packed = inputs.packed.data();
  std::copy_n(mpz_limbs_read(ones_[layer].get_mpz_t()), limbs(ones_[layer]), packed);
  for (int column : std::span(inputs.columns).subspan(1)) {
    packed += whole;
    const int row = layers_.row(layer - 1, layers_.groups[group].inputs[column - 1]);
    const Big *form = (*this)[row], &factor = this->factor(row);
    const bool is_scaled = factor != 1;
    for (size_t j = 0; j < width; ++j) {
      if (is_scaled) multiply(term_, form[j], factor);
      const Big& x = is_scaled ? term_ : form[j];
      if (x == 0) continue;
      mp_limb_t* at = packed + j * field;
      const mp_limb_t* from = mpz_limbs_read(x.get_mpz_t());
      x > 0 ? mpn_add(at, at, whole - j * field, from, limbs(x))
            : mpn_sub(at, at, whole - j * field, from, limbs(x));
    }
  }
  interrupts_.tick(16 * inputs.packed.size());
  inputs.version = versions_[group];
}

// Leaves the row's packed form at the front of `sum_`. The terms with positive weights and those
// with negative weights are summed apart, in the two halves of `sum_`, and then subtracted.
void ExactForms::sum_inputs(const RowPlace& place) {
  const PackedInputs& inputs = inputs_[place.group];
  const GroupWeights& group = layers_.groups[place.group];
  const size_t whole = inputs.field_limbs * layers_.width;
  const std::vector<Big>& weights = layers_.layers[place.layer].rows[place.position];
  sum_.assign(2 * whole, 0);
  const mp_limb_t* packed = inputs.packed.data();
  for (int column : inputs.columns) {
    if (!group.short_weights.empty()) {
      const i64 weight = group.short_weights[place.member * weights.size() + column];
      mpn_addmul_1(&sum_[whole * (weight < 0)], packed, whole, magnitude(weight));
    } else {
      const Big& weight = weights[column];
      for (i64 i = 0; i < limbs(weight); ++i)
        mpn_addmul_1(&sum_[whole * (weight < 0) + i], packed, whole - i, limb(weight, i));
    }
    packed += whole;
  }
  interrupts_.tick(inputs.packed.size() * (1 + group.weight_bits / 64));
  mpn_sub_n(sum_.data(), sum_.data(), &sum_[whole], whole);
}

// Each field of `sum_` is in two's complement. A negative field has borrowed 1 from the next field,
// which gets it back here.
void ExactForms::unpack_sum(size_t field_limbs, Big* form) {
  bool borrowed = false;
  for (int j = 0; j < layers_.width; ++j) {
    mp_limb_t* field = &sum_[j * field_limbs];
    const bool is_negative = field[field_limbs - 1] >> 63;
    mpn_add_1(field, field, field_limbs, std::exchange(borrowed, is_negative));
    const mpz_ptr x = form[j].get_mpz_t();
    mp_limb_t* to = mpz_limbs_write(x, field_limbs);
    is_negative ? void(mpn_neg(to, field, field_limbs)) : mpn_copyi(to, field, field_limbs);
    mpz_limbs_finish(x, is_negative ? -i64(field_limbs) : field_limbs);
  }
}

}  // namespace zerove
