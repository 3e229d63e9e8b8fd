// Makes Python's Fractions from the printer's text.
#pragma once

#include "bindings/python.hpp"
#include "text/numerals.hpp"

namespace zerove {

// The text is in lowest terms already, and Fraction's constructor would spend most of the time on
// checking that. So its two slots are set directly, where it has just those.
class FractionMaker {
 public:
  FractionMaker() : type_(nanobind::module_::import_("fractions").attr("Fraction")) {
    const auto slots = nanobind::make_tuple("_numerator", "_denominator");
    if (nanobind::getattr(type_, "__slots__", nanobind::none()).equal(slots))
      numerator_ = type_.attr(slots[0]), denominator_ = type_.attr(slots[1]);
  }

  nanobind::object operator()(const Fraction& fraction) {
    const auto top = integer(fraction.numerator), bottom = integer(fraction.denominator);
    if (!numerator_.is_valid()) return type_(top, bottom);
    auto* type = reinterpret_cast<PyTypeObject*>(type_.ptr());
    nanobind::object made = owned(type->tp_alloc(type, 0));
    for (const auto& [slot, value] :
         {std::pair(numerator_.ptr(), top.ptr()), {denominator_.ptr(), bottom.ptr()}})
      if (Py_TYPE(slot)->tp_descr_set(slot, made.ptr(), value)) throw nanobind::python_error();
    return made;
  }

 private:
  nanobind::object integer(const Numeral& numeral) {
    if (numeral.is_short()) return owned(PyLong_FromLong(numeral.value()));
    numeral.to_big(big_);
    return to_python(big_);
  }

  nanobind::object type_, numerator_, denominator_;
  Big big_;
};

// A tuple of Fractions for each line. After a colon come row numbers; the line then gives a pair.
inline nanobind::list read_fractions(nanobind::bytes text) {
  FractionMaker make;
  nanobind::list lines;
  std::vector<nanobind::object> items;
  auto take_items = [&] {
    nanobind::object tuple = owned(PyTuple_New(items.size()));
    for (size_t i = 0; i < items.size(); ++i)
      PyTuple_SET_ITEM(tuple.ptr(), i, items[i].release().ptr());
    items.clear();
    return tuple;
  };
  for (const char *at = text.c_str(), *end = at + text.size(); at < end; ++at) {
    for (Fraction fraction; read_fraction(at, end, fraction); at += *at == ' ')
      items.push_back(make(fraction));
    nanobind::object line = take_items();
    if (*at == ':') {
      ++at;
      for (Numeral row; read_numeral(at, end, row); at += *at == ' ')
        items.push_back(owned(PyLong_FromLong(row.value())));
      line = nanobind::make_tuple(line, take_items());
    }
    lines.append(line);
  }
  return lines;
}

}  // namespace zerove
