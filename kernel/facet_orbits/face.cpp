#include "facet_orbits/face.hpp"

#include "facet_orbits/small_hull.hpp"

namespace zerove {
namespace {

template <class To, class From>
FaceForms<To> converted(const FaceForms<From>& from) {
  FaceForms<To> to{from.columns, from.own, from.pivots, {}, {}};
  for (const From& x : from.values) take_over(to.values.emplace_back(), x);
  for (const From& x : from.normal) take_over(to.normal.emplace_back(), x);
  return to;
}

// Makes this column the pivot of form j, which must not be zero there.
template <class Int>
void pivot(FaceForms<Int>& face, size_t j, size_t column, Interrupts& interrupts) {
  if (sign(face[j][column]) < 0)
    for (Int& value : face.form(j)) value = -value;
  for (size_t other = 0; other < face.rank(); ++other) {
    interrupts.tick(face.columns.size() * work_for(face[other][column]));
    if (other != j) eliminate(face.form(other), face[j], column);
  }
  face.pivots[j] = column;
}

// Gives a pivot to each form whose pivot is none of the face's own columns. The forms that are zero
// on the whole face are dropped, and the last of them becomes the normal.
template <class Int>
void reduce(FaceForms<Int>& face, Interrupts& interrupts) {
  for (size_t j = 0; j < face.rank();) {
    const std::span<Int> form = face.form(j);
    if (face.pivots[j] >= face.own) {
      size_t column = 0;
      while (column < face.own && sign(form[column]) == 0) ++column;
      if (column == face.own) {
        face.normal.assign(form.begin() + face.own, form.end());
        const auto first = face.values.begin() + j * form.size();
        face.values.erase(first, first + form.size());
        face.pivots.erase(face.pivots.begin() + j);
        continue;
      }
      pivot(face, j, column, interrupts);
    }
    ++j;
  }
}

// Returns the form of the facet with these points, by its values in the columns from `first` to
// `stop`.
template <class Int>
std::vector<Int> form_of(const FaceForms<Int>& face, const PointSet& points, size_t first,
                         size_t stop, Interrupts& interrupts) {
  // Only the forms whose pivots are not among the points can take part.
  thread_local std::vector<size_t> loose, equations;
  thread_local std::vector<char> is_pivot;
  loose.clear(), equations.clear(), is_pivot.assign(face.own, false);
  for (size_t j = 0; j < face.rank(); ++j) {
    is_pivot[face.pivots[j]] = true;
    if (!points.has(face.columns[face.pivots[j]])) loose.push_back(j);
  }
  for (size_t column = 0; column < face.own; ++column)
    if (!is_pivot[column] && points.has(face.columns[column])) equations.push_back(column);

  // A row has a form's values at the other points, and then its multiple of each loose form.
  const size_t width = equations.size() + loose.size();
  std::vector<Int> rows(loose.size() * width);
  for (size_t i = 0; i < loose.size(); ++i) {
    for (size_t k = 0; k < equations.size(); ++k)
      rows[i * width + k] = face[loose[i]][equations[k]];
    rows[i * width + equations.size() + i] = 1;
  }
  for (size_t i = 0; i < loose.size(); ++i) {
    const Int* row = &rows[i * width];
    size_t k = 0;
    while (sign(row[k]) == 0) ++k;
    interrupts.tick(loose.size() * (width + stop - first) * work_for(row[k]));
    if (k < equations.size()) {
      for (size_t later = i + 1; later < loose.size(); ++later)
        eliminate(std::span(&rows[later * width], width), row, k);
      continue;
    }
    // This row's own multiple has stayed positive, and so its form is positive at its pivot.
    std::vector<Int> sum(stop - first);
    for (size_t j = 0; j < loose.size(); ++j)
      if (const Int& factor = row[equations.size() + j]; sign(factor))
        add_multiple(factor, face[loose[j]] + first, std::span(sum));
    return sum;
  }
  throw std::invalid_argument("these points are no facet");
}

// Takes the values of the face's forms at some target. Returns a facet that is negative there, or
// nothing if the target lies in the face. The pivots are exchanged by Bland's rule, which ends.
template <class Int>
std::optional<PointSet> separating_facet(const FaceForms<Int>& given,
                                         const std::vector<Int>& at_the_target, PointSet facet,
                                         Interrupts& interrupts) {
  const size_t target = given.own, rank = given.rank();
  FaceForms<Int> face{std::vector<RowNumber>(target + 1), target, given.pivots, {}, {}};
  for (size_t j = 0; j < rank; ++j) {
    face.values.insert(face.values.end(), given[j], given[j] + target);
    face.values.push_back(at_the_target[j]);
  }
  while (true) {
    size_t chosen = rank, column = 0;
    for (size_t j = 0; j < rank; ++j)
      if (sign(face[j][target]) < 0 && (chosen == rank || face.pivots[j] < face.pivots[chosen]))
        chosen = j;
    if (chosen == rank) return std::nullopt;
    while (sign(face[chosen][column]) >= 0) ++column;
    if (column == target) {
      for (column = 0; column < target; ++column)
        if (sign(face[chosen][column]) == 0) facet.insert(given.columns[column]);
      return facet;
    }
    pivot(face, chosen, column, interrupts);
  }
}

template <class Int>
std::vector<Big> in_coprime_integers(const std::vector<Int>& values) {
  std::vector<Big> entries;
  for (const Int& x : values) take_over(entries.emplace_back(), x);
  make_primitive(entries);
  return entries;
}

PointSet emptied(PointSet set) { return set.clear(), set; }

}  // namespace

auto Face::exactly(const auto& work) const {
  const auto* words = std::get_if<FaceForms<i64>>(&forms_);
  if (!words) return work(std::get<FaceForms<Big>>(forms_));
  try {
    return work(*words);
  } catch (const Overflow&) {
    return work(converted<Big>(*words));
  }
}

// The unit vectors take the place of a parent's points, so a form's values there are its entries.
Face::Face(const Matrix& points, Interrupts& interrupts) : points_(points.size()) {
  const size_t count = points.size(), width = points.at(0).size();
  FaceForms<Big> whole{std::vector<RowNumber>(count + width), count, {}, {}, {}};
  for (size_t x = 0; x < count; ++x) whole.columns[x] = RowNumber(x), points_.insert(x);
  for (size_t j = 0; j < width; ++j) {
    for (const auto& point : points) whole.values.push_back(point[j]);
    for (size_t k = 0; k < width; ++k) whole.values.emplace_back(int(j == k));
    whole.pivots.push_back(count + j);
  }
  reduce(whole, interrupts);
  forms_ = std::move(whole);
  narrow();
}

Face::Face(PointSet points, Forms forms) : points_(std::move(points)), forms_(std::move(forms)) {
  narrow();
}

void Face::narrow() {
  const auto* forms = std::get_if<FaceForms<Big>>(&forms_);
  auto are_short = [](const std::vector<Big>& values) {
    return std::all_of(values.begin(), values.end(),
                       [](const Big& x) { return bit_length(x) <= kValueBits; });
  };
  if (forms && are_short(forms->values) && are_short(forms->normal))
    forms_ = converted<i64>(*forms);
}

size_t Face::rank() const {
  return std::visit([](const auto& forms) { return forms.rank(); }, forms_);
}

Face Face::face(const PointSet& points, Interrupts& interrupts) const {
  return exactly([&]<class Int>(const FaceForms<Int>& parent) {
    FaceForms<Int> made{{}, points.size(), {}, {}, {}};
    std::vector<size_t> places(parent.own);
    made.columns.resize(parent.own), made.values.resize(parent.own * parent.rank());
    for (size_t column = 0, inside = 0, outside = made.own; column < parent.own; ++column) {
      places[column] = points.has(parent.columns[column]) ? inside++ : outside++;
      made.columns[places[column]] = parent.columns[column];
    }
    for (size_t j = 0; j < parent.rank(); ++j) {
      made.pivots.push_back(places[parent.pivots[j]]);
      for (size_t column = 0; column < parent.own; ++column)
        made.form(j)[places[column]] = parent[j][column];
    }
    reduce(made, interrupts);
    if constexpr (std::is_same_v<Int, Big>) {  // The face's forms may have gained common factors.
      for (size_t j = 0; j < made.rank(); ++j) make_primitive(made.form(j));
      make_primitive(made.normal);
    }
    return Face(points, std::move(made));
  });
}

PointSet Face::facet_without(RowNumber point, Interrupts& interrupts) const {
  return exactly([&]<class Int>(const FaceForms<Int>& face) {
    const size_t column =
        std::find(face.columns.begin(), face.columns.end(), point) - face.columns.begin();
    std::vector<Int> opposite;
    for (size_t j = 0; j < face.rank(); ++j) opposite.push_back(-face[j][column]);
    const auto facet = separating_facet(face, opposite, emptied(points_), interrupts);
    if (!facet) throw std::invalid_argument("the cone is not pointed");
    return *facet;
  });
}

std::optional<PointSet> Face::facet_that_excludes(const std::vector<Big>& factors,
                                                  Interrupts& interrupts) const {
  return exactly([&]<class Int>(const FaceForms<Int>& face) {
    std::vector<Int> values(face.rank());
    for (size_t j = 0; j < face.rank(); ++j)
      take_over(values[j], Big(factors[j] * face[j][face.pivots[j]]));
    return separating_facet(face, values, emptied(points_), interrupts);
  });
}

std::optional<PointSets> Face::facets(double most_steps, Interrupts& interrupts) const {
  return exactly([&](const auto& face) -> std::optional<PointSets> {
    SmallHull hull(face);
    if (!hull.finish(most_steps, interrupts)) return std::nullopt;
    return hull.facets(emptied(points_));
  });
}

// The new facet's form is the ridge's plus the least multiple of the normal that makes it valid.
PointSet Face::neighbour(const PointSet& ridge, Interrupts& interrupts) const {
  return exactly([&]<class Int>(const FaceForms<Int>& face) {
    const std::vector<Int> form = form_of(face, ridge, face.own, face.columns.size(), interrupts);
    thread_local std::vector<size_t> lowest;  // The points at which form / normal is least.
    lowest.assign(1, 0);
    for (size_t i = 1; i < form.size(); ++i) {
      const size_t best = lowest[0];
      const int order = sign(Int(form[i] * face.normal[best] - form[best] * face.normal[i]));
      if (order < 0) lowest.clear();
      if (order <= 0) lowest.push_back(i);
    }
    PointSet facet = ridge;
    for (size_t i : lowest) facet.insert(face.columns[face.own + i]);
    return facet;
  });
}

std::vector<Big> Face::normal(const PointSet& facet, Interrupts& interrupts) const {
  return exactly([&](const auto& face) {
    return in_coprime_integers(form_of(face, facet, face.own, face.columns.size(), interrupts));
  });
}

std::vector<Big> Face::equation() const {
  return exactly([](const auto& face) { return in_coprime_integers(face.normal); });
}

std::vector<Big> Face::values_at_pivots(const PointSet& facet, Interrupts& interrupts) const {
  return exactly([&](const auto& face) {
    const std::vector<Big> all = in_coprime_integers(form_of(face, facet, 0, face.own, interrupts));
    std::vector<Big> chosen;
    for (size_t column : face.pivots) chosen.push_back(all[column]);
    return chosen;
  });
}

Face Face::alone() const {
  return exactly([&]<class Int>(const FaceForms<Int>& face) {
    FaceForms<Int> own{identity_permutation(face.own), face.own, face.pivots, {}, {}};
    for (size_t j = 0; j < face.rank(); ++j)
      own.values.insert(own.values.end(), face[j], face[j] + face.own);
    PointSet points(face.own, own.columns);
    return Face(std::move(points), std::move(own));
  });
}

// Such a map exists if each of the other face's forms, read at the images, is one of this face's.
bool Face::maps_onto(const Face& other, const Permutation& images, Interrupts& interrupts) const {
  if (rank() != other.rank() || points_ != other.points_) return false;
  return exactly([&]<class Int>(const FaceForms<Int>& face) {
    auto has_all_forms_of = [&](const auto& theirs) {
      std::vector<Int> form(face.own);
      for (size_t k = 0; k < face.rank(); ++k) {
        for (size_t x = 0; x < face.own; ++x) take_over(form[x], theirs[k][images[x]]);
        interrupts.tick(face.rank() * face.own * work_for(face[k][face.pivots[k]]));
        for (size_t j = 0; j < face.rank(); ++j)
          eliminate(std::span(form), face[j], face.pivots[j]);
        if (std::any_of(form.begin(), form.end(), [](const Int& x) { return sign(x); }))
          return false;
      }
      return true;
    };
    return std::visit(has_all_forms_of, other.forms_);
  });
}

std::vector<std::vector<std::uint32_t>> Face::residues(std::uint32_t prime) const {
  return exactly([&](const auto& face) {
    std::vector<std::vector<std::uint32_t>> forms(face.rank());
    for (size_t j = 0; j < face.rank(); ++j)
      for (size_t x = 0; x < face.own; ++x) forms[j].push_back(residue_of(face[j][x], prime));
    return forms;
  });
}

}  // namespace zerove
