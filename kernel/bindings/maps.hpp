// Converts what a search for the maps of regions takes, and reads its text back as Python's values.
#pragma once

#include "bindings/fractions.hpp"
#include "subdivision/maps/tree.hpp"

namespace zerove {

// Copies a zerove._bridge.maps.MapSetting, for forms of this width.
inline MapSetting to_map_setting(nanobind::handle setting, size_t width) {
  const nanobind::object style = setting.attr("style");
  auto text = [](nanobind::handle x) { return std::string(nanobind::str(x).c_str()); };
  auto field = [&](const char* name) -> FieldStyle {
    const nanobind::object parts = style.attr(name);
    return {text(parts[0]), text(parts[1]), text(parts[2]),
            text(parts[3]), text(parts[4]), text(parts[5])};
  };
  return {to_matrix(setting.attr("coefficients"), width),
          to_big(setting.attr("denominator")),
          nanobind::cast<bool>(setting.attr("has_corners")),
          {field("corners"), field("weight"), field("bias"), field("volume"), field("rays"),
           text(style.attr("infinite_volume"))}};
}

// Returns a tuple for each region of a text in the style of `read_maps` in zerove/_bridge/maps.py.
//
// A region is its signs, its other fields, and a newline. Brackets enclose a tuple, `d` comes
// before the eight bytes of a double, a space comes before a fraction, `i` is infinity, and `n` is
// None.
inline nanobind::list read_maps(nanobind::bytes text) {
  FractionMaker make;
  const nanobind::int_ plus(1), zero(0), minus(-1);
  nanobind::list regions;
  std::vector<nanobind::object> items;
  std::vector<size_t> starts;  // Where in `items` each open tuple begins.
  auto close_tuple = [&](size_t start) {
    nanobind::object tuple = owned(PyTuple_New(items.size() - start));
    for (size_t i = start; i < items.size(); ++i)
      PyTuple_SetItem(tuple.ptr(), i - start, items[i].release().ptr());
    items.resize(start);
    return untracked(std::move(tuple));
  };
  for (const char *at = text.c_str(), *end = at + text.size(); at < end; ++at) {
    const size_t count = std::find(at, end, '(') - at;
    items.push_back(owned(PyTuple_New(count)));
    PyObject* const by_sign[] = {plus.ptr(), nullptr, minus.ptr(), nullptr, nullptr, zero.ptr()};
    for (size_t i = 0; i < count; ++i)
      PyTuple_SetItem(items[0].ptr(), i, nanobind::handle(by_sign[*at++ - '+']).inc_ref().ptr());
    untracked(items[0]);
    while (*at != '\n') {
      double value = INFINITY;
      Fraction fraction;
      switch (*at++) {
        case '(':
          starts.push_back(items.size());
          break;
        case ')':
          items.push_back(close_tuple(starts.back())), starts.pop_back();
          break;
        case ' ':
          read_fraction(at, end, fraction), items.push_back(make(fraction));
          break;
        case 'n':
          items.push_back(nanobind::none());
          break;
        case 'd':
          std::memcpy(&value, at, sizeof value), at += sizeof value;
          [[fallthrough]];
        default:
          items.push_back(owned(PyFloat_FromDouble(value)));
      }
    }
    regions.append(close_tuple(0));
  }
  return regions;
}

}  // namespace zerove
