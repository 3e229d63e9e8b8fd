// The double description method for a face with up to some ten thousands of facets. The cutter in
// polyhedra/ scales further, because it keeps the edges. But a search for orbits solves very many
// small faces, and setting the cutter up would cost more than this whole method does.
#pragma once

#include "facet_orbits/face.hpp"
#include "facet_orbits/values.hpp"

namespace zerove {

// Starts with the simplex of the face's pivots, and adds its other points in order.
template <class Int>
class SmallHull {
 public:
  explicit SmallHull(const FaceForms<Int>& face) : face_(face), words_((face.own + 63) / 64) {
    std::vector<char> is_pivot(face.own);
    for (size_t column : face.pivots) is_pivot[column] = true;
    for (size_t column = face.own; column--;)
      if (!is_pivot[column]) waiting_.push_back(column);
    missed_.resize(face.rank() * words_);
    for (size_t j = 0; j < face.rank(); ++j) {
      missed_[j * words_ + face.pivots[j] / 64] = u64(1) << face.pivots[j] % 64;
      for (size_t column : waiting_) values_.push_back(face[j][column]);
    }
  }

  // Adds all points, or returns false once it is clear that this takes more than so many steps.
  bool finish(double most_steps, Interrupts& interrupts) {
    for (double steps = 0; !waiting_.empty(); add_point(interrupts)) {
      double beyond = 0;
      for (size_t i = 0; i < size(); ++i) beyond += sign(value(i)) < 0;
      const double for_this_point = size() * (beyond * words_ + 8 * waiting_.size());
      // Later points seldom cost less than this one.
      if (steps + for_this_point * waiting_.size() > most_steps) return false;
      steps += for_this_point;
    }
    return true;
  }

  // `none` is an empty set of the right capacity.
  PointSets facets(const PointSet& none) const {
    PointSets all(size(), none);
    for (size_t i = 0; i < all.size(); ++i)
      for (size_t column = 0; column < face_.own; ++column)
        if (!(missed(i)[column / 64] >> column % 64 & 1)) all[i].insert(face_.columns[column]);
    return all;
  }

 private:
  size_t size() const { return words_ ? missed_.size() / words_ : 0; }
  const u64* missed(size_t facet) const { return &missed_[facet * words_]; }
  const Int* values(size_t facet) const { return &values_[facet * waiting_.size()]; }
  const Int& value(size_t facet) const { return values(facet)[waiting_.size() - 1]; }

  void add_point(Interrupts& interrupts) {
    const size_t column = waiting_.back(), later = waiting_.size() - 1;
    std::vector<u64> next_missed;
    std::vector<Int> next_values;
    for (size_t i = 0; i < size(); ++i) {
      if (sign(value(i)) >= 0) {
        next_missed.insert(next_missed.end(), missed(i), missed(i) + words_);
        if (sign(value(i)))
          next_missed[next_missed.size() - words_ + column / 64] |= u64(1) << column % 64;
        next_values.insert(next_values.end(), values(i), values(i) + later);
        continue;
      }
      find_near_facets(i);
      interrupts.tick(size() * words_ + near_.size() * later * work_for(value(i)));
      for (size_t other : near_) {
        if (sign(value(other)) <= 0 || !are_adjacent(i, other)) continue;
        for (size_t w = 0; w < words_; ++w) next_missed.push_back(missed(i)[w] | missed(other)[w]);
        next_values.resize(next_values.size() + later);
        combine(value(other), values(i), Int(-value(i)), values(other),
                std::span(next_values).last(later));
      }
    }
    missed_.swap(next_missed), values_.swap(next_values);
    waiting_.pop_back();
  }

  // Finds the other facets that share enough points with this one to meet it in a ridge.
  void find_near_facets(size_t facet) {
    const size_t count = size(), most = face_.own - waiting_.size() + 2 - face_.rank();
    apart_.assign(count, 0);
    u64* const apart = apart_.data();
    for (size_t w = 0, words = words_; w < words; ++w) {
      const u64 own = missed(facet)[w], *others = missed_.data() + w;
      if (words == 1)  // This loop becomes vector code.
        for (size_t i = 0; i < count; ++i) apart[i] = bits_in(own | others[i]);
      else
        for (size_t i = 0; i < count; ++i) apart[i] += bits_in(own | others[i * words]);
    }
    near_.clear();
    for (size_t i = 0; i < count; ++i)
      if (apart[i] <= most && i != facet) near_.push_back(i);
  }

  // Two facets are adjacent if no third has all their common points. It would be near to both.
  bool are_adjacent(size_t facet, size_t other) const {
    return std::none_of(near_.begin(), near_.end(), [&](size_t third) {
      for (size_t w = 0; w < words_; ++w)
        if (missed(third)[w] & ~(missed(facet)[w] | missed(other)[w])) return false;
      return third != other;
    });
  }

  const FaceForms<Int>& face_;
  const size_t words_;
  std::vector<size_t> waiting_;  // The columns of the points to add. The last is the next.
  std::vector<u64> missed_;      // For each facet, the bits of the added points that are not on it.
  std::vector<Int> values_;      // For each facet, its values at the waiting points.
  std::vector<u64> apart_;
  std::vector<size_t> near_;
};

}  // namespace zerove
