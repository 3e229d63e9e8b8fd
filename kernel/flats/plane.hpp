// The last two levels of the search: the vertices on one line of a plane.
#pragma once

#include <span>

#include "flats/key_table.hpp"
#include "flats/keys.hpp"
#include "flats/segment.hpp"
#include "text/printer.hpp"

namespace zerove {

template <class A>
class PlaneSearch {
  using Int = typename A::Int;

 public:
  explicit PlaneSearch(A& arithmetic) : arithmetic_(arithmetic), segment_(arithmetic) {}

  void prepare(const Flat<Int>& plane) {
    plane_ = &plane;
    det_ = arithmetic_.divisor(plane.det);
    keying_.prepare(plane);
    if (size_t(plane.rows) > found_.size()) {
      found_.resize(plane.rows);
      keys_.resize(plane.rows + Crossings::kPadding);
    }
    outputs_.resize(plane.outputs.size() / 3);
  }

  // Prints the vertices that belong to the line of row s, and returns their number.
  // `stack` holds the flats from the root to the plane.
  size_t search(int s, std::span<const Flat<Int>> stack, Printer& printer) {
    const Line<A> line(arithmetic_, *plane_, det_, s);
    if (!segment_.clip(line)) return 0;
    keying_.fill(line, keys_.data());
    std::span<int> rows = last_rows_of_points(line);
    if (!segment_.is_whole())
      rows = {rows.begin(), std::remove_if(rows.begin(), rows.end(), [&](int h) {
                line.restrict(form_, plane_->row(h));
                return !segment_.contains_zero_of(form_);
              })};
    if (printer.prints() && !rows.empty()) print(line, rows, stack, printer);
    return rows.size();
  }

 private:
  // The lex-min test: a point is this line's to print if the last row through it is below s,
  // and no row above s contains the line.
  std::span<int> last_rows_of_points(const Line<A>& line) {
    const u64* keys = keys_.data();
    int *const end = found_.data() + found_.size(), *found = end;
    const KeyTable table = table_ = store_.fresh(plane_->rows);
    for (int h = plane_->rows - 1, s = line.s; h > s; --h) {
      if (keys[h] != kParallel) [[likely]]
        table.insert(keys[h], h);
      else if (contains(line, h))
        return {};
    }
    for (int h = line.s; h--;) {
      if (keys[h] == kParallel) [[unlikely]]
        continue;
      int other = table.insert(keys[h], h);
      if (other < 0 || concurrent(line, h, other) < 0) [[likely]]
        *--found = h;
    }
    return {found, end};
  }

  [[gnu::noinline]] bool contains(const Line<A>& line, int h) {
    line.restrict(form_, plane_->row(h));
    return form_.level == 0;
  }

  // The first row in the chain from `other` on that crosses the line where row h does.
  [[gnu::noinline]] int concurrent(const Line<A>& line, int h, int other) {
    for (; other >= 0; other = table_.next(other)) {
      if (keys_[other] != keys_[h]) continue;
      line.restrict(form_, plane_->row(h));
      line.restrict(other_, plane_->row(other));
      if (arithmetic_.compare(form_.level, other_.slope, form_.slope, other_.level) == 0) break;
    }
    return other;
  }

  void print(const Line<A>& line, std::span<const int> rows, std::span<const Flat<Int>> stack,
             Printer& printer) {
    line_det_ = plane_->row(line.s)[line.leaving];
    line_det_ *= sign(line_det_);
    const auto det = arithmetic_.divisor(line_det_);
    for (size_t i = 0; i < outputs_.size(); ++i)
      line.restrict(outputs_[i], &plane_->outputs[3 * i]);
    if constexpr (is_narrow<A>)
      if (ShortQueue* queue = printer.short_queue(outputs_.size() - 1);
          queue && det.fits && det_.fits)
        return print_into(*queue, line, det, rows);

    if (printer.lists_incidence()) list_containing(line, stack);
    point_.resize(outputs_.size());
    for (int h : rows) {
      if (printer.lists_incidence()) list_through(line, h, printer.incidence);
      line.restrict(form_, plane_->row(h));
      const auto at = arithmetic_.pivot(det, form_.slope, form_.level);
      for (size_t i = 0; i < point_.size(); ++i)
        at(point_[i], outputs_[i].level, outputs_[i].slope);
      printer.template print<A>(point_);
    }
  }

  // The same loop with nothing in it but arithmetic, straight into the vector code's queue.
  void print_into(ShortQueue& queue, Line<A> line, typename A::Divisor det,
                  std::span<const int> rows) {
    line.to_level.q.fits = line.to_slope.q.fits = det.fits = true;  // so the compiler knows it too
    const Form<Int>* const outputs = outputs_.data();
    const Int* const plane = plane_->row(0);
    const size_t d = outputs_.size() - 1;
    while (!rows.empty()) {
      auto [numerators, denominators, points] = queue.take_places(rows.size());
      for (int h : rows.first(points)) {
        Form<Int> form;
        line.restrict(form, plane + 3 * h);
        const auto at = arithmetic_.pivot(det, form.slope, form.level);
        Int denominator;
        at(denominator, outputs[0].level, outputs[0].slope);
        for (size_t i = 1; i <= d; ++i) {
          at(*numerators++, outputs[i].level, outputs[i].slope);
          *denominators++ = denominator;
        }
      }
      rows = rows.subspan(points);
    }
  }

  void list_containing(const Line<A>& line, std::span<const Flat<Int>> stack) {
    containing_.clear();
    add_containing(stack, containing_);
    for (int h = 0; h < plane_->rows; ++h)
      if (keys_[h] == kParallel && contains(line, h)) containing_.push_back(plane_->index[h]);
  }

  void list_through(const Line<A>& line, int h, std::vector<int>& incidence) {
    incidence = containing_;
    for (int other = table_.first(keys_[h]); (other = concurrent(line, h, other)) >= 0;
         other = table_.next(other))
      incidence.push_back(plane_->index[other]);
  }

  A& arithmetic_;
  const Flat<Int>* plane_ = nullptr;
  typename A::Divisor det_{};
  Keys<A> keying_;
  KeyTableStore store_;
  KeyTable table_;
  Segment<A> segment_;

  // Scratch, kept so that the loop allocates nothing.
  std::vector<u64> keys_;
  std::vector<int> found_, containing_;
  std::vector<Form<Int>> outputs_;
  std::vector<Int> point_;
  Form<Int> form_{}, other_{};
  Int line_det_{};
};

}  // namespace zerove
