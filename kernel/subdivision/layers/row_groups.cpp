#include "subdivision/layers/row_groups.hpp"

#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace zerove {
namespace {

// These affect only the speed. The costs are those of keeping track of a group and of each of its
// inputs, in units of one weight of a dense layer. A vector holds about kRowsInAVector rows.
constexpr size_t kGroupCost = 200, kInputCost = 8, kRowsInAVector = 4;
// A group is small if it does not fill a vector, and has at most kFewInputs inputs. It may join one
// of the last kMostHosts groups that share a source with it, up to a total of kMostJoinedRows.
constexpr size_t kFewInputs = 16, kMostHosts = 8, kMostJoinedRows = 8;

size_t cost_of_weights(size_t rows, size_t inputs) {
  return (rows + kRowsInAVector - 1) / kRowsInAVector * kRowsInAVector * (1 + inputs);
}

// Returns the input that weight number t of row k multiplies.
int input_at(const Layer& layer, size_t k, size_t t) {
  return layer.inputs.empty() ? int(t) : layer.inputs[k][t];
}

// Puts two rows in one group if their nonzero weights are at the same inputs.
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

// Joins each small group to another that waits for the same sources, or for more. The two rows of a
// maximum are joined in this way, and so are the maxima of several channels at one place.
void join_small_groups(std::vector<RowGroup>& groups, std::span<const int> sources) {
  struct Small {
    RowGroup rows;
    std::vector<int> sources;
  };
  std::vector<Small> small;
  for (RowGroup& group : std::exchange(groups, {})) {
    if (group.members.size() >= kRowsInAVector || group.inputs.size() > kFewInputs ||
        group.inputs.empty()) {
      groups.push_back(std::move(group));
      continue;
    }
    std::set<int> own;
    for (int input : group.inputs) own.insert(sources[input]);
    small.push_back({std::move(group), {own.begin(), own.end()}});
  }
  std::stable_sort(small.begin(), small.end(), [](const Small& a, const Small& b) {
    return a.sources.size() > b.sources.size();
  });

  std::map<int, std::vector<Small*>> hosts_by_source;
  for (Small& guest : small) {
    const std::vector<Small*>& all = hosts_by_source[guest.sources.back()];
    const auto hosts = std::span(all).last(std::min(all.size(), kMostHosts));
    const auto found = std::find_if(hosts.begin(), hosts.end(), [&](const Small* host) {
      return host->rows.members.size() + guest.rows.members.size() <= kMostJoinedRows &&
             std::includes(host->sources.begin(), host->sources.end(), guest.sources.begin(),
                           guest.sources.end());
    });
    if (found == hosts.end()) {
      for (int source : guest.sources) hosts_by_source[source].push_back(&guest);
      continue;
    }
    RowGroup &host = (*found)->rows, rows = std::exchange(guest.rows, {});
    host.members.insert(host.members.end(), rows.members.begin(), rows.members.end());
    const std::vector<int> inputs = std::exchange(host.inputs, {});
    std::set_union(inputs.begin(), inputs.end(), rows.inputs.begin(), rows.inputs.end(),
                   std::back_inserter(host.inputs));
  }
  for (Small& group : small)
    if (!group.rows.members.empty()) groups.push_back(std::move(group.rows));
}

// Makes row k hold its bias and its weights at `inputs`, which must include all its nonzero ones.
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

std::vector<RowGroup> group_rows(Layer& layer, std::span<const int> sources,
                                 Interrupts& interrupts) {
  std::vector<int> all_inputs(sources.size()), all_rows(layer.rows.size());
  std::iota(all_inputs.begin(), all_inputs.end(), 0);
  std::iota(all_rows.begin(), all_rows.end(), 0);
  std::vector<RowGroup> groups = groups_by_zeros(layer, interrupts);
  // Rows that share their very inputs are joined first, since that costs no more weights.
  join_small_groups(groups, all_inputs), join_small_groups(groups, sources);
  size_t cost = 0;
  for (const RowGroup& group : groups)
    cost += kGroupCost + kInputCost * group.inputs.size() +
            cost_of_weights(group.members.size(), group.inputs.size());
  if (groups.size() < 2 || 2 * cost > cost_of_weights(all_rows.size(), all_inputs.size()))
    groups = {{all_rows, all_inputs}};
  for (const RowGroup& group : groups)
    for (int k : group.members)
      rewrite_row(layer, k, group.inputs), interrupts.tick(8 * group.inputs.size());
  layer.inputs.clear();
  return groups;
}

}  // namespace zerove
