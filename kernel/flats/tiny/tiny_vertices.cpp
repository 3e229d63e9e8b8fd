#include "flats/tiny/tiny_vertices.hpp"

namespace zerove {
namespace {

// Prints `count` points of `width` numbers each, which lie one after another.
void print(Printer& printer, const float* points, int width, int count) {
  if (ShortQueue* queue = printer.short_queue(width - 1))
    return queue->push_many(count, [&](int, int some, ShortPoints::Column* columns, int first) {
      for (int lane = first; lane < first + some; ++lane)
        for (int i = 0; i < width; ++i) columns[i][lane] = *points++ + 0.0;  // −0 becomes 0.
    });
  for (i64 point[TinyFlat::kMostOutputs]; count > 0; --count) {
    for (int i = 0; i < width; ++i) point[i] = i64(*points++);
    printer.print<Word50>({point, size_t(width)});
  }
}

}  // namespace

std::optional<TinyVertices::Outcome> TinyVertices::search(const Flat<i64>& flat, Printer& printer,
                                                          const Allowance& allowance) {
  // A subtree that holds just the flat's own vertex is not worth the copying.
  if (flat.bound == flat.free || printer.lists_incidence() || !load(flat)) return {};
  printer_ = &printer, allowance_ = &allowance, outcome_ = {};
  if (search_flat(level(flat.free)) || allowance.is_spent(printer))
    backoff_.succeed();
  else
    backoff_.fail();
  return std::move(outcome_);
}

bool TinyVertices::search_flat(const TinyFlat& flat) {
  // A central flat has one vertex. The last row passes through it, so only that child prints.
  int s = flat.is_central ? std::max(flat.first, flat.rows - 1) : flat.first;
  if (s < flat.bound && s == flat.free - 1 && flat.starts_with_cobasis) own_vertex(flat), ++s;
  interrupts_.tick(flat.rows * flat.bound);
  for (; s < flat.bound; ++s)
    if (!(flat.free == 2 ? search_line(flat, s) : search_child(flat, s))) [[unlikely]] {
      outcome_.rest.insert(outcome_.rest.begin(), flat.index[s]);
      return false;
    }
  return true;
}

bool TinyVertices::search_child(const TinyFlat& flat, int s) {
  if (allowance_->is_spent(*printer_)) return false;
  TinyFlat& child = level(flat.free - 1);
  const int last_containing = loops().restrict(flat, s, flat.rows, child, workspace());
  if (last_containing == TinyLoops::kTooLarge) return false;
  // If a later row contains the child, the child's vertices belong to the subtree of that row.
  if (last_containing > s || child.first >= child.bound) return true;
  if (printer_->prints() && !loops().restrict_outputs(flat, s, child)) return false;
  return search_flat(child);
}

bool TinyVertices::search_line(const TinyFlat& plane, int s) {
  const int count = loops().line_vertices(plane, s, workspace());
  if (count == TinyLoops::kTooLarge) return false;
  if (count == TinyLoops::kCopy) return true;
  if (printer_->prints() && count > 0) {
    if (!loops().line_points(plane, s, count, workspace())) return false;
    print(*printer_, workspace().points, plane.outputs, count);
  }
  outcome_.found += count;
  return true;
}

// The cobasic rows meet in the flat's own vertex, which belongs here if no other row passes there.
void TinyVertices::own_vertex(const TinyFlat& flat) {
  const float* constants = flat.columns[0];
  if (std::count(constants + flat.free, constants + flat.rows, 0.f) > 0) return;
  ++outcome_.found;
  if (printer_->prints()) print(*printer_, flat.output_columns[0], flat.outputs, 1);
}

}  // namespace zerove
