// Copies the layers of a network from Python, where they are zerove._geometry.IntegerLayer.
#pragma once

#include "bindings/python.hpp"
#include "subdivision/layers/row_groups.hpp"

namespace zerove {

inline std::vector<i64> to_words(nanobind::handle array) {
  const auto bytes =
      nanobind::cast<nanobind::bytes>(array.attr("astype")("int64").attr("tobytes")());
  std::vector<i64> words(bytes.size() / sizeof(i64));
  std::copy_n(bytes.c_str(), bytes.size(), reinterpret_cast<char*>(words.data()));
  return words;
}

// Copies SparseRows, whose constructor has checked their indices.
inline void copy_sparse_rows(nanobind::handle rows, size_t width, Layer& layer) {
  if (nanobind::cast<size_t>(rows.attr("width")) != width)
    throw std::invalid_argument("rows must be of one length");
  const std::vector<i64> starts = to_words(rows.attr("starts"));
  const std::vector<i64> columns = to_words(rows.attr("columns"));
  const nanobind::object values = rows.attr("values");
  const bool are_long = nanobind::cast<bool>(values.attr("dtype").attr("hasobject"));
  std::vector<Big> long_values = are_long ? to_row(values, columns.size()) : std::vector<Big>();
  const std::vector<i64> short_values = are_long ? std::vector<i64>() : to_words(values);
  for (size_t k = 0; k + 1 < starts.size(); ++k) {
    std::vector<Big>& row = layer.rows.emplace_back(1);
    std::vector<int>& inputs = layer.inputs.emplace_back();
    row.reserve(1 + starts[k + 1] - starts[k]);
    for (i64 at = starts[k]; at < starts[k + 1]; ++at) {
      if (columns[at] > 0) row.emplace_back(), inputs.push_back(int(columns[at]) - 1);
      if (are_long)
        row.back().swap(long_values[at]);
      else
        row.back() = long(short_values[at]);
    }
    if (PyErr_CheckSignals()) throw nanobind::python_error();
  }
}

// `width` is the length of a row of the first layer.
inline std::vector<Layer> to_layers(nanobind::handle python_layers, size_t width) {
  std::vector<Layer> layers;
  for (nanobind::handle given : python_layers) {
    Layer& layer = layers.emplace_back();
    const nanobind::object rows = given.attr("rows");
    if (layers.size() > 1 && nanobind::hasattr(rows, "columns"))
      copy_sparse_rows(rows, width, layer);
    else
      layer.rows = to_matrix(rows, width);
    layer.scale = to_big(given.attr("scale")),
    layer.slope_scale = to_big(given.attr("slope_scale"));
    layer.slopes = to_row(given.attr("slopes"),
                          layer.rows.size() - nanobind::cast<size_t>(given.attr("carried")));
    width = layer.rows.size() + 1;
  }
  return layers;
}

}  // namespace zerove
