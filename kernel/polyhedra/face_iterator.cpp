#include "polyhedra/face_iterator.hpp"

#include <array>

namespace zerove {
namespace {

constexpr size_t kNoPoint = size_t(-1);

bool has(const u64* set, size_t point) { return set[point / 64] >> point % 64 & 1; }

bool is_subset(const u64* set, const u64* other, size_t words) {
  for (size_t w = 0; w < words; ++w)
    if (set[w] & ~other[w]) return false;
  return true;
}

bool is_empty(const u64* set, size_t words) {
  return std::all_of(set, set + words, [](u64 word) { return !word; });
}

// std::popcount would be a call here, since the oldest x86-64 processors lack that instruction.
int size_of(const u64* set, size_t words) {
  int size = 0;
  for (size_t w = 0; w < words; ++w) {
    u64 x = set[w] - (set[w] >> 1 & 0x5555555555555555);
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    size += int(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
  }
  return size;
}

// No set from `first` up to `last` contains another. This adds `set` to them, drops what is then
// not maximal, and returns their new end. `set` may stand at `last` or behind it.
[[gnu::always_inline]] inline u64* add_if_maximal(const u64* set, u64* first, u64* last,
                                                  size_t words) {
  for (const u64* other = first; other != last; other += words)
    if (is_subset(set, other, words)) return last;
  u64* kept = first;
  for (const u64* other = first; other != last; other += words) {
    const bool stays = !is_subset(other, set, words);
    for (size_t w = 0; w < words; ++w) kept[w] = other[w];
    kept += stays * words;
  }
  for (size_t w = 0; w < words; ++w) kept[w] = set[w];
  return kept + words;
}

bool lies_in_one(const u64* set, const u64* first, const u64* last, size_t words) {
  bool does = false;
  for (; first != last; first += words) does |= is_subset(set, first, words);
  return does;
}

// Counts the sets through each of 64 points. digits_[k] holds bit k of all 64 counts.
class PointCounts {
 public:
  explicit PointCounts(size_t most) : size_(int(std::bit_width(most))) {
    std::fill_n(digits_.begin(), size_, 0);
  }
  PointCounts(const PointCounts& other) : size_(other.size_) {
    std::copy_n(other.digits_.begin(), size_, digits_.begin());
  }

  void add(u64 set) {
    for (int k = 0; k < size_; ++k) set &= ~(digits_[k] ^= set);
  }

  // Returns those of `points` whose count is `count`, which may not exceed `most`.
  u64 with_count(u64 points, size_t count) const {
    for (int k = 0; k < size_; ++k) points &= count >> k & 1 ? digits_[k] : ~digits_[k];
    return points;
  }

  // Returns the greatest count among some `points`, and the first point that has it.
  std::pair<size_t, int> greatest(u64 points) const {
    size_t count = 0;
    for (int k = size_ - 1; k >= 0; --k)
      if (const u64 higher = points & digits_[k]) points = higher, count |= size_t(1) << k;
    return {count, std::countr_zero(points)};
  }

 private:
  const int size_;
  std::array<u64, 64> digits_;
};

}  // namespace

void Intervals::take(Intervals& other) {
  for (size_t i = 0; i < counts_.size(); ++i) counts_[i] += std::exchange(other.counts_[i], 0);
}

std::vector<Big> Intervals::faces_by_rank() const {
  std::vector<Big> faces(ranks_);
  for (size_t rank = 0; rank < ranks_; ++rank)
    for (size_t length = 0; length <= rank; ++length) {
      Big term = static_cast<unsigned long>(counts_[rank * ranks_ + length]);
      for (size_t i = 0; term != 0; ++i) faces[rank - i] += term, term *= length - i, term /= i + 1;
    }
  return faces;
}

void Face::reset(int new_rank, size_t size, size_t most_sets) {
  rank = new_rank, words = std::max<size_t>(1, (size + 63) / 64), closed = stop = count = 0;
  bits.assign((2 + most_sets) * words, 0);
  for (size_t point = 0; point < size; ++point) insert(points(), point);
}

void FaceIterator::start(Face&& face) {
  const size_t words = face.words;
  u64 *const closed = face.set(0), *const open = face.set(face.closed), *last = open;
  for (const u64* set = open; set != face.set(face.count); set += words) {
    tick(words + (last - closed));
    if (size_of(set, words) >= face.rank - 1 && !lies_in_one(set, closed, open, words))
      last = add_if_maximal(set, open, last, words);
  }
  face.count = (last - closed) / words;
  choose_pivot<0>(face);
  resume(std::move(face));
}

void FaceIterator::resume(Face&& face) { path_[0] = std::move(face), depth_ = 1; }

bool FaceIterator::advance() {
  while (depth_) {
    Face &face = path_[depth_ - 1], &facet = path_[depth_];
    if (face.closed == face.stop) {
      --depth_;
    } else if (work_left_ < 0) {
      work_left_ = kWorkInATurn;
      return false;
    } else {
      enter_next_facet(face, facet);
      ++face.closed, ++depth_;
    }
  }
  return true;
}

void FaceIterator::hand_back(std::vector<Face>& faces) {
  for (Face& face : std::span(path_).first(std::exchange(depth_, 0)))
    if (face.closed < face.stop) faces.push_back(std::exchange(face, {}));
}

void FaceIterator::enter_next_facet(Face& face, Face& facet) {
  if (face.words == 1) return sift<1>(face, facet);
  renumber(face, renumbered_);
  renumbered_.words == 1 ? sift<1>(renumbered_, facet) : sift<0>(renumbered_, facet);
}

// Copies a face without the points outside its first open facet, so that its sets become shorter.
void FaceIterator::renumber(Face& face, Face& out) {
  const u64* facet = face.set(face.closed);
  size_t size = 0;
  used_words_.clear(), new_numbers_.resize(std::max(new_numbers_.size(), 64 * face.words));
  for (size_t w = 0; w < face.words; ++w) {
    u64 rest = facet[w];
    if (rest) used_words_.push_back(w);
    for (; rest; rest &= rest - 1) new_numbers_[64 * w + std::countr_zero(rest)] = size++;
  }
  out.reset(face.rank, size, face.count);
  out.closed = face.closed, out.count = face.count;
  auto copy = [&](const u64* from, u64* to) {
    tick(1 + 8 * used_words_.size());
    for (size_t w : used_words_)
      for (u64 rest = from[w] & facet[w]; rest; rest &= rest - 1)
        insert(to, new_numbers_[64 * w + std::countr_zero(rest)]);
  };
  copy(face.forbidden(), out.forbidden());
  for (size_t i = 0; i < face.count; ++i) copy(face.set(i), out.set(i));
}

// Sets `facet` to the first open facet of `face`. Its own open facets are the maximal sets in which
// it meets the later ones, unless they lie in a closed face.
template <size_t kWords>
void FaceIterator::sift(Face& face, Face& facet) {
  const size_t words = kWords ? kWords : face.words;
  if (facet.bits.size() < (2 + face.count) * words) facet.bits.resize((2 + face.count) * words);
  facet.rank = face.rank - 1, facet.words = words;
  const u64 *const closed = face.set(0), *const entered = closed + face.closed * words;
  const u64* const end = closed + face.count * words;
  u64 *const points = facet.points(), *const first = points + 2 * words;
  auto meet = [&](const u64* set, u64* out) {
    for (size_t w = 0; w < words; ++w) out[w] = set[w] & points[w];
  };
  for (size_t w = 0; w < words; ++w) points[w] = entered[w];
  meet(face.forbidden(), facet.forbidden());
  facet.closed = facet.stop = 0;
  const bool is_forbidden = !is_empty(facet.forbidden(), words);
  tick(4 * (end - closed));
  if (is_forbidden) {  // If one closed face has all the other points, nothing is left to count.
    for (size_t w = 0; w < words; ++w) first[w] = points[w] & ~facet.forbidden()[w];
    if (lies_in_one(first, closed, entered, words)) return;
  }

  // The open facets are gathered behind the room that the closed faces may need.
  u64 *const open = first + face.closed * words, *last = open;
  for (const u64* set = entered + words; set != end; set += words) {
    meet(set, last);
    last += (size_of(last, words) >= facet.rank - 1) * words;
  }
  const u64* const candidates_end = std::exchange(last, open);
  for (const u64* set = open; set != candidates_end; set += words) {
    tick((entered - closed) + (last - open));
    if (!lies_in_one(set, closed, entered, words)) last = add_if_maximal(set, open, last, words);
  }

  // Any face of a single open facet lies in a second facet too, and so is closed.
  const size_t open_count = (last - open) / words;
  if (open_count <= 1 && !is_forbidden) return found.add(facet.rank, open_count);
  u64* closed_end = first;
  for (const u64* set = closed; set != entered; set += words) {
    tick(closed_end - first);
    meet(set, closed_end);
    closed_end = add_if_maximal(closed_end, first, closed_end, words);
  }
  if (closed_end != open) std::copy(open, last, closed_end);
  facet.closed = (closed_end - first) / words, facet.count = facet.closed + open_count;
  choose_pivot<kWords>(facet);
}

// Counts the faces through one point, the pivot, and leaves only the facets that miss it to visit.
// The pivot is a forbidden point or else a simple one, on as many open facets as possible.
// Without a pivot, this counts just the face itself.
template <size_t kWords>
void FaceIterator::choose_pivot(Face& face) {
  const size_t words = kWords ? kWords : face.words;
  u64* const sets = face.set(0);
  const bool is_forbidden = !is_empty(face.forbidden(), words);
  size_t pivot = kNoPoint, most_open = 0;
  for (size_t w = 0; w < words && face.rank > 0; ++w) {
    tick(8 * face.count);
    PointCounts open(face.count);
    for (size_t i = face.closed; i < face.count; ++i) open.add(sets[i * words + w]);
    u64 candidates = face.forbidden()[w];
    if (!is_forbidden && face.count >= size_t(face.rank - 1)) {
      PointCounts all = open;
      for (size_t i = 0; i < face.closed; ++i) all.add(sets[i * words + w]);
      candidates = all.with_count(face.points()[w], face.rank - 1);
    }
    if (!candidates) continue;
    if (const auto [count, bit] = open.greatest(candidates); pivot == kNoPoint || count > most_open)
      pivot = 64 * w + bit, most_open = count;
  }

  if (!is_forbidden) found.add(face.rank, most_open);
  face.stop = face.count;
  if (pivot == kNoPoint) return;
  for (size_t i = face.count; i-- > face.closed;)
    if (u64* set = sets + i * words; has(set, pivot) && i != --face.stop)
      std::swap_ranges(set, set + words, sets + face.stop * words);
}

}  // namespace zerove
