// A shortcut of the search for vertices, for a flat in which most rows belong to one pencil: they
// are all parallel, or all pass through one flat of codimension two, which is the pencil's centre.
// Without it, such a flat would take quadratic time for an answer of linear size.
//
// The rows of the pencil are its members. Two members meet only in the centre, and the last member
// passes there too. So the subtree of any other member prints nothing in the centre, and needs no
// member but the last one to see that. Leaving the other members out is called thinning the flat.
#pragma once

#include <optional>

#include "flats/flat.hpp"
#include "numbers/integers.hpp"

namespace zerove {

template <class A>
class Pencil {
  using Int = typename A::Int;

 public:
  // Looks for a large pencil in the flat. It may miss one, which costs only time.
  void find(A& arithmetic, const Flat<Int>& flat) {
    is_member_.clear();
    if (flat.rows >= kLeastRows && flat.bound - flat.first >= kLeastRows / 2)
      search(arithmetic, flat);
  }

  bool is_found() const { return !is_member_.empty(); }

  // Says whether row s is a member whose subtree can do without most rows.
  bool thins(int s) const { return is_found() && is_member_[s]; }

  // Returns the flat without the rows that the subtree of row s does not need. It changes s to the
  // position that the row has in the thinned flat.
  const Flat<Int>& thinned(const Flat<Int>& flat, int& s) {
    const size_t width = flat.width();
    thin_.index.clear();
    thin_.crossing.resize((kept_.size() + 1) * width);
    auto keep = [&](int h) {
      std::copy_n(flat.row(h), width, &thin_.crossing[thin_.index.size() * width]);
      thin_.index.push_back(flat.index[h]);
    };
    auto above = kept_.begin();
    while (*above < s) keep(*above++);  // This ends, as the last member comes after s.
    const int position = int(thin_.index.size());
    if (*above != s) keep(s);
    while (above != kept_.end()) keep(*above++);
    thin_.rows = int(thin_.index.size());
    thin_.bound = (s = position) + 1;
    return thin_;
  }

 private:
  static constexpr int kLeastRows = 64, kTrials = 4;

  // The pencil that rows a and b span. It recognises its members by pivoting on row a.
  class Span {
   public:
    Span(A& arithmetic, const Flat<Int>& flat, int a, int b)
        : arithmetic_(arithmetic),
          flat_(flat),
          det_(arithmetic.divisor(flat.det)),
          a_(flat.row(a)),
          r_(leaving_column(a_, flat.width())),
          b_(flat.width()) {
      for (int j = 0; j < flat.width(); ++j)
        if (eliminate(b_[j], b, j); b_[j] != 0) c_ = j;
    }

    // Returns nothing unless row h is a member. Otherwise it returns two numbers whose ratio tells
    // the members apart: the row's part along b, and its entry in the pivot column of a.
    std::optional<std::pair<Int, Int>> coordinates(int h) {
      if (c_ < 0) return std::nullopt;
      eliminate(along_, h, c_);
      for (int j = 0; j < flat_.width(); ++j)
        if (eliminate(entry_, h, j); arithmetic_.compare(entry_, b_[c_], b_[j], along_) != 0)
          return std::nullopt;
      const Int& pivot = flat_.row(h)[r_];
      if ((pivot != 0 ? sign(pivot) : sign(along_)) > 0) return std::pair(along_, pivot);
      return std::pair<Int, Int>(-along_, -pivot);
    }

   private:
    void eliminate(Int& out, int h, int j) {
      arithmetic_.pivot(det_, a_[r_], a_[j])(out, flat_.row(h)[j], flat_.row(h)[r_]);
    }

    A& arithmetic_;
    const Flat<Int>& flat_;
    const typename A::Divisor det_;
    const Int* const a_;
    const int r_;         // The pivot column of row a.
    int c_ = -1;          // A column in which `b_` is not zero.
    std::vector<Int> b_;  // Row b after the pivot.
    Int along_{}, entry_{};
  };

  // Tries a few triples of rows, one from each third of the flat. Three such rows seldom lie in one
  // pencil unless most rows do. The choice looks random, but is the same in every run.
  [[gnu::noinline, gnu::cold]] void search(A& arithmetic, const Flat<Int>& flat) {
    u64 state = 0;
    auto pick = [&](int third) {
      state += 0x9e3779b97f4a7c15;
      return third * (flat.rows / 3) + int((state >> 32) * (flat.rows / 3) >> 32);
    };
    for (int trial = 0; trial < kTrials; ++trial) {
      const int a = pick(0), b = pick(1);
      if (Span span(arithmetic, flat, a, b); span.coordinates(pick(2)))
        return collect(arithmetic, flat, span);
    }
  }

  // Lists the pencil's members, and keeps the pencil if they are three quarters of all rows. Two
  // members that coincide meet outside the centre too, so neither of them counts as a member.
  void collect(A& arithmetic, const Flat<Int>& flat, Span& span) {
    std::vector<std::pair<Int, Int>> names(flat.rows);
    std::vector<int> members;
    for (int h = 0; h < flat.rows; ++h)
      if (auto name = span.coordinates(h)) names[h] = std::move(*name), members.push_back(h);
    auto before = [&](int g, int h) {
      return arithmetic.compare(names[g].first, names[h].second, names[h].first, names[g].second) <
             0;
    };
    std::sort(members.begin(), members.end(), before);
    std::vector<char> is_member(flat.rows);
    int count = 0, last = 0;
    for (size_t i = 0; i < members.size(); ++i)
      if ((i == 0 || before(members[i - 1], members[i])) &&
          (i + 1 == members.size() || before(members[i], members[i + 1])))
        is_member[members[i]] = true, ++count, last = std::max(last, members[i]);
    if (4 * i64(count) < 3 * i64(flat.rows)) return;

    is_member[last] = false;
    kept_.clear();
    for (int h = 0; h < flat.rows; ++h)
      if (!is_member[h] ||
          std::binary_search(flat.cobasis.begin(), flat.cobasis.end(), flat.index[h]))
        kept_.push_back(h);
    is_member_ = std::move(is_member);
    thin_ = flat;
  }

  std::vector<char> is_member_;  // It is empty without a pencil, and false for the last member.
  std::vector<int> kept_;        // The rows that every thinned flat keeps.
  Flat<Int> thin_;
};

}  // namespace zerove
