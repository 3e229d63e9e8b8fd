#include "bindings/facet_orbits.hpp"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/floating_point.hpp"
#include "bindings/python.hpp"
#include "facet_orbits/decomposition.hpp"
#include "run/memory.hpp"

namespace zerove {
namespace {

namespace nb = nanobind;

// Python holds a facet as the list of its points.
using Members = std::vector<RowNumber>;
using Lists = std::vector<Members>;
using Hard = std::vector<std::pair<Members, double>>;

// Calls work(team) without the GIL, so `work` may not touch Python's objects.
auto on_threads(int threads, const auto& work) {
  nb::gil_scoped_release release;
  Interrupts interrupts(
      [signals = poll_signals(), memory = MemoryGuard()] { signals(), memory.check(); });
  Team team(threads, interrupts);
  return work(team);
}

Matrix to_points(nb::handle rows, size_t width) {
  Matrix points = to_matrix(rows, width);
  if (points.empty() || points.size() + width >= RowNumber(-1))
    throw std::invalid_argument("there must be between 1 and about 65,000 points");
  return points;
}

Lists to_lists(const auto& sets) {
  Lists lists;
  for (const PointSet& set : sets) lists.push_back(set.members());
  return lists;
}

nb::object cone_symmetries(nb::handle rows, size_t width, const std::vector<u64>& colours) {
  const Matrix points = to_points(rows, width);
  const auto found = on_threads(1, [&](Team& team) {
    return find_symmetries(Face(points, team.interrupts), colours, team.interrupts);
  });
  if (!found) return nb::none();
  return nb::make_tuple(to_python(found->order), found->generators);
}

struct FacetOrbits {
  FacetOrbits(const Matrix& points, const std::vector<Permutation>& generators, const Big& order,
              Effort effort, Interrupts& interrupts)
      : cone(points, interrupts),
        group(Group(points.size(), generators, order, interrupts)),
        bank(effort),
        search(bank, cone, group, interrupts) {
    if (cone.rank() < points[0].size())
      throw std::invalid_argument("the points have too low a rank");
  }

  PointSet to_set(const Members& members) const {
    for (RowNumber x : members)
      if (x >= group.group.points()) throw std::invalid_argument("there is no such point");
    return PointSet(group.group.points(), members);
  }

  PointSets to_sets(const Lists& lists) const {
    PointSets sets;
    for (const Members& members : lists) sets.push_back(to_set(members));
    return sets;
  }

  std::tuple<bool, Lists, Lists, Hard> work(int job, const Lists& facets) const {
    const Round round{Job(job), to_sets(facets)};
    const Findings findings = on_threads(1, [&](Team& team) { return search.work(round, team); });
    Hard hard;
    for (const auto& [facet, size] : findings.hard) hard.emplace_back(facet.members(), size);
    return {findings.encloses, to_lists(findings.facets), to_lists(findings.treated),
            std::move(hard)};
  }

  void record(bool encloses, const Lists& facets, const Lists& treated, const Hard& hard) {
    Findings findings{encloses, {}, to_sets(treated), {}};
    for (const Members& members : facets) findings.facets.insert(to_set(members));
    for (const auto& [members, size] : hard) findings.hard.emplace_back(to_set(members), size);
    search.orbits.record(findings);
  }

  nb::list listed(int threads) const {
    const PointSets facets = search.orbits.treated();
    Matrix normals(facets.size());
    std::vector<Big> sizes(facets.size());
    on_threads(threads, [&](Team& team) {
      team.for_each(facets.size(), 10'000, [&](size_t first, size_t stop, Interrupts& interrupts) {
        FaceGroup::Loan found(group);
        for (size_t i = first; i < stop; ++i) {
          normals[i] = cone.normal(facets[i], interrupts);
          found.image(facets[i], interrupts), sizes[i] = found.orbit_size();
        }
      });
    });
    nb::list all;
    for (size_t i = 0; i < facets.size(); ++i)
      all.append(nb::make_tuple(facets[i].size(), to_python(normals[i]), to_python(sizes[i])));
    return all;
  }

  const Face cone;
  const FaceGroup group;
  Bank bank;
  Decomposition search;
};

void make_search(FacetOrbits* made, nb::handle rows, size_t width,
                 const std::vector<Permutation>& generators, nb::handle python_order, double steps,
                 double hull_size) {
  const Matrix points = to_points(rows, width);
  const Big order = to_big(python_order);
  on_threads(1, [&](Team& team) {
    new (made) FacetOrbits(points, generators, order, {steps, hull_size}, team.interrupts);
  });
}

}  // namespace

void bind_facet_orbits(nb::module_& m) {
  const nb::call_guard<DefaultFloatingPoint> guard;
  m.def("cone_symmetries", cone_symmetries, guard);
  nb::class_<FacetOrbits>(m, "FacetOrbits")
      .def("__init__", make_search, guard)
      .def(
          "advance",
          [](FacetOrbits& self, int threads) {
            return on_threads(threads, [&](Team& team) { return self.search.advance(team); });
          },
          guard)
      .def(
          "next_round",
          [](FacetOrbits& self) {
            const Round round = self.search.orbits.next_round(true);
            return std::pair(int(round.job), to_lists(round.facets));
          },
          guard)
      .def("work", &FacetOrbits::work, guard)
      .def("record", &FacetOrbits::record)
      .def("sizes",
           [](const FacetOrbits& self) {
             return std::pair(self.search.orbits.size(), self.search.orbits.untreated_size());
           })
      .def("solved_faces", [](const FacetOrbits& self) { return self.bank.solved_faces.load(); })
      .def("state",
           [](const FacetOrbits& self) {
             const OrbitList& orbits = self.search.orbits;
             return std::pair(to_lists(orbits.treated()), to_lists(orbits.untreated()));
           })
      .def("listed", &FacetOrbits::listed, guard);
}

}  // namespace zerove
