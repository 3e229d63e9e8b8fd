// Makes Python's Fractions from the printer's text. This is how exact results reach a Python
// caller, and module.cpp offers it as `read_fractions`.
#pragma once

#include "bindings/python.hpp"
#include "text/numerals.hpp"

namespace zerove {

// The printer's fractions are in lowest terms already, and Fraction's constructor would spend most
// of the time on checking that. So if the class has exactly the two slots that it is known to have,
// an empty instance is allocated and the slots are set. Otherwise the constructor is called.
// Only Python's limited API is used, so that one build serves every version from 3.12 on.
class FractionMaker {
 public:
  FractionMaker() : type_(nanobind::module_::import_("fractions").attr("Fraction")) {
    const auto slots = nanobind::make_tuple("_numerator", "_denominator");
    if (!nanobind::getattr(type_, "__slots__", nanobind::none()).equal(slots)) return;
    numerator_ = type_.attr(slots[0]), denominator_ = type_.attr(slots[1]);
    if (!numerator_.type().is(denominator_.type())) return;
    allocate_ = reinterpret_cast<allocfunc>(PyType_GetSlot(type(), Py_tp_alloc));
    set_slot_ =
        reinterpret_cast<descrsetfunc>(PyType_GetSlot(Py_TYPE(numerator_.ptr()), Py_tp_descr_set));
  }

  // Degenerate input has the same few small coordinates again and again, so those are made once.
  nanobind::object operator()(const Fraction& fraction) {
    const Numeral &top = fraction.numerator, &bottom = fraction.denominator;
    if (!top.is_short() || !bottom.is_short() || top.size >= kSmall || bottom.size >= kDenominators)
      return make(integer(top), integer(bottom));
    nanobind::object& known = small_[bottom.size][kSmall + top.value()];
    if (!known.is_valid()) known = make(integer(top), integer(bottom));
    return known;
  }
  nanobind::object operator()(const mpq_class& fraction) {
    return make(to_python(fraction.get_num()), to_python(fraction.get_den()));
  }

 private:
  static constexpr u64 kSmall = 32, kDenominators = 9;

  nanobind::object make(nanobind::handle top, nanobind::handle bottom) {
    if (!set_slot_) return type_(top, bottom);
    nanobind::object made = owned(allocate_(type(), 0));
    if (set_slot_(numerator_.ptr(), made.ptr(), top.ptr()) ||
        set_slot_(denominator_.ptr(), made.ptr(), bottom.ptr()))
      throw nanobind::python_error();
    return untracked(std::move(made));
  }

  PyTypeObject* type() const { return reinterpret_cast<PyTypeObject*>(type_.ptr()); }

  nanobind::object integer(const Numeral& numeral) {
    if (numeral.is_short()) return owned(PyLong_FromLong(numeral.value()));
    numeral.to_big(big_);
    return to_python(big_);
  }

  nanobind::object type_;
  nanobind::object numerator_, denominator_;  // These are the descriptors of the two slots.
  allocfunc allocate_ = nullptr;
  descrsetfunc set_slot_ = nullptr;
  Big big_;
  nanobind::object small_[kDenominators][2 * kSmall];
};

// Returns a tuple of Fractions for each line of the text. A line may go on with a colon and row
// numbers. It then gives a pair of tuples: the Fractions and the row numbers.
inline nanobind::list read_fractions(nanobind::bytes text) {
  FractionMaker make;
  nanobind::list lines;
  std::vector<nanobind::object> items;
  auto take_items = [&] {
    nanobind::object tuple = owned(PyTuple_New(items.size()));
    for (size_t i = 0; i < items.size(); ++i)
      PyTuple_SetItem(tuple.ptr(), i, items[i].release().ptr());
    items.clear();
    return untracked(std::move(tuple));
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
