#include "subdivision/row_groups.hpp"

#include <map>
#include <numeric>

namespace zerove {
namespace {

// These affect only the speed. The costs are those of keeping track of a group and of each of its
// inputs, in units of one weight of a dense layer. A vector holds about kRowsInAVector rows.
constexpr size_t kGroupCost = 200, kInputCost = 8, kRowsInAVector = 4;

size_t cost_of_weights(size_t rows, size_t inputs) {
  return (rows + kRowsInAVector - 1) / kRowsInAVector * kRowsInAVector * (1 + inputs);
}

// Returns the input that weight number t of row k multiplies.
int input_at(const Layer& layer, size_t k, size_t t) {
  return layer.inputs.empty() ? int(t) : layer.inputs[k][t];
}

std::vector<RowGroup> groups_by_zeros(const Layer& layer, Interrupts& interrupts) {
  std::vector<RowGroup> groups;
  std::map<std::vector<int>, size_t> numbers;
  std::vector<int> inputs;
  for (size_t k = 0; k < layer.rows.size(); ++k) {
    const std::vector<Big>& row = layer.rows[k];
    inputs.clear();
    for (size_t t = 0; t + 1 < row.size(); ++t)
      if (row[1 + t] != 0) inputs.push_back(input_at(layer, k, t));
    const auto [entry, is_new] = numbers.try_emplace(inputs, groups.size());
    if (is_new) groups.push_back({{}, inputs});
    groups[entry->second].members.push_back(int(k));
    interrupts.tick(8 * row.size());
  }
  return groups;
}

// `inputs` must include all those at which the row is not zero.
void rewrite_row(Layer& layer, int k, const std::vector<int>& inputs) {
  std::vector<Big>& row = layer.rows[k];
  if (layer.inputs.empty() ? row.size() == 1 + inputs.size() : layer.inputs[k] == inputs) return;
  std::vector<Big> rewritten(1 + inputs.size());
  rewritten[0].swap(row[0]);
  for (size_t t = 0, at = 0; t + 1 < row.size(); ++t) {
    if (row[1 + t] == 0) continue;
    while (inputs[at] != input_at(layer, k, t)) ++at;
    rewritten[1 + at].swap(row[1 + t]);
  }
  row.swap(rewritten);
}

}  // namespace

std::vector<RowGroup> group_rows(Layer& layer, int inputs, Interrupts& interrupts) {
  std::vector<RowGroup> groups = groups_by_zeros(layer, interrupts);
  size_t cost = 0;
  for (const RowGroup& group : groups)
    cost += kGroupCost + kInputCost * group.inputs.size() +
            cost_of_weights(group.members.size(), group.inputs.size());
  if (groups.size() < 2 || 2 * cost > cost_of_weights(layer.rows.size(), inputs)) {
    groups.assign(1, {std::vector<int>(layer.rows.size()), std::vector<int>(inputs)});
    for (auto* all : {&groups[0].members, &groups[0].inputs})
      std::iota(all->begin(), all->end(), 0);
  }
  for (const RowGroup& group : groups)
    for (int k : group.members)
      rewrite_row(layer, k, group.inputs), interrupts.tick(8 * group.inputs.size());
  layer.inputs.clear();
  return groups;
}

}  // namespace zerove
