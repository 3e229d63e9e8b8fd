#include "subdivision/maps/map_printer.hpp"

#include <charconv>
#include <stdexcept>

#include "subdivision/maps/exact_volume.hpp"
#include "subdivision/pieces/polygon.hpp"

namespace zerove {
namespace {

// Returns the number that ExactForms has multiplied the last layer's forms by.
Big scale_of_the_outputs(const Layers& layers) {
  Big scale = layers.layers.back().scale;
  for (const Layer& layer : std::span(layers.layers).first(layers.layers.size() - 1))
    scale *= layer.scale * layer.slope_scale;
  return scale;
}

// Returns the factors that take a vertex of BallCorners to true coordinates over `denominator`.
std::vector<mpq_class> units_of_points(const Layers& layers, const Big& denominator) {
  std::vector<mpq_class> units;
  for (i64 shift : layers.shifts)
    units.push_back(times_power_of_two(mpq_class(1, denominator), shift));
  return units;
}

// Does the same for a rounded form.
std::vector<mpq_class> units_of_forms(const Layers& layers, const Big& denominator) {
  const mpq_class unit(1, denominator * layers.layers[0].scale);
  std::vector<mpq_class> units;
  for (i64 shift : layers.shifts)
    units.push_back(times_power_of_two(unit, layers.common_top - shift));
  return units;
}

}  // namespace

MapPrinter::MapPrinter(const MapSetting& setting, const Matrix& inputs, CornerValues& corners,
                       Numbers numbers, Interrupts& interrupts)
    : setting_(setting),
      corners_(corners),
      layers_(corners.rows.layers),
      numbers_(numbers),
      is_exact_(numbers == Numbers::exact),
      interrupts_(interrupts),
      denominator_(setting.denominator * scale_of_the_outputs(layers_)),
      inputs_(inputs, units_of_points(layers_, inputs[0][0])),
      coefficients_(setting.coefficients, units_of_forms(layers_, setting.denominator)),
      balls_(corners, inputs_, interrupts),
      fractions_(interrupts),
      form_(layers_.width),
      exact_biases_(1 + layers_.outputs(), denominator_),
      doubles_(setting.coefficients.size()),
      biases_(layers_.outputs()) {}

void MapPrinter::print(const Piece& piece, Buffer& text) try {
  order_.assign(piece.corners.begin(),
                setting_.has_corners ? piece.corners.end() : piece.corners.begin());
  auto is_ray = [&](Index i) { return corners_.stack.is_ray(i); };
  const bool is_bounded = !order_.empty() && std::none_of(order_.begin(), order_.end(), is_ray);
  const bool is_a_polygon = layers_.width == 3 && !order_.empty();
  if (is_a_polygon) put_in_cyclic_order(piece, order_, interrupts_);
  balls_.begin_piece();
  Ball volume = is_bounded && !is_exact_ ? volume_in_balls(piece) : Ball{};
  if (is_a_polygon) {
    if (volume.sign() ? volume.sign() < 0 : runs_clockwise(piece))
      std::reverse(order_.begin() + 1, order_.end()), volume = -volume;
    // The vertices of an unbounded polygon are a path, which begins after its rays.
    if (!is_bounded) {
      std::rotate(order_.begin(), std::find_if(order_.begin(), order_.end(), is_ray), order_.end());
      std::rotate(order_.begin(), std::find_if_not(order_.begin(), order_.end(), is_ray),
                  order_.end());
    }
  }

  print_corners(piece, false, text);
  print_map(text);
  if (is_bounded)
    print_volume(piece, volume, text);
  else
    text.append(setting_.style.infinite_volume);
  print_corners(piece, true, text);
} catch (const std::overflow_error&) {
  throw std::overflow_error(
      "a corner, the map or the volume of a region is too large for a double");
}

// The area of a polygon is negative if `order_` runs clockwise.
Ball MapPrinter::volume_in_balls(const Piece& piece) {
  auto attempt = [&] {
    return layers_.width == 3 ? balls_.signed_area(piece, order_) : balls_.volume(piece);
  };
  if (const Ball volume = attempt(); volume.rounds_to_high()) return volume;
  balls_.use_fresh_walls();
  return attempt();
}

// The determinant of the first three corners decides, also if some of them are rays.
bool MapPrinter::runs_clockwise(const Piece& piece) {
  Matrix m;
  for (Index i : std::span(order_).first(3)) {
    const auto point = corners_.exact(piece, i);
    m.emplace_back(point.begin(), point.end());
  }
  Big determinant = 0;
  for (int j = 0; j < 3; ++j)
    determinant +=
        m[0][j] * (m[1][(j + 1) % 3] * m[2][(j + 2) % 3] - m[1][(j + 2) % 3] * m[2][(j + 1) % 3]);
  return determinant < 0;
}

void MapPrinter::print_corners(const Piece& piece, bool are_rays, Buffer& text) {
  const FieldStyle& style = are_rays ? setting_.style.rays : setting_.style.corners;
  text.append(style.open);
  bool is_first = true;
  for (Index i : order_) {
    if (corners_.stack.is_ray(i) != are_rays) continue;
    if (!std::exchange(is_first, false)) text.append(style.between_rows);
    if (!are_rays && !is_exact_)
      if (const std::span nearest = balls_.vertex(piece, i).nearest; !nearest.empty()) {
        print_row(style, nearest.subspan(1), text);
        continue;
      }
    inputs_.exact.evaluate_all(exact_, corners_.exact(piece, i).data());
    for (size_t j = 1; are_rays && j < exact_.size(); ++j)
      if (abs(exact_[j]) > exact_[0]) exact_[0] = abs(exact_[j]);
    print_row(style, exact_, text);
  }
  text.append(style.close);
}

// Prints the weights of each output, and keeps its bias for the next field.
void MapPrinter::print_map(Buffer& text) {
  const FieldStyle &weight = setting_.style.weight, &bias = setting_.style.bias;
  text.append(weight.open);
  for (int k = 0; k < layers_.outputs(); ++k) {
    if (k > 0) text.append(weight.between_rows);
    if (!is_exact_ && find_nearest_map(k)) {
      biases_[k] = doubles_[0];
      print_row(weight, std::span(doubles_).subspan(1), text);
      continue;
    }
    coefficients_.exact.evaluate_all(exact_, corners_.rows.exact[layers_.output(k)]);
    exact_biases_[1 + k] = std::exchange(exact_[0], denominator_);
    if (!is_exact_) biases_[k] = nearest_double(exact_biases_[1 + k], denominator_);
    print_row(weight, exact_, text);
  }
  text.append(weight.close), text.append(bias.open);
  is_exact_ ? print_row(bias, exact_biases_, text) : print_row(bias, biases_, text);
  text.append(bias.close);
}

// Tries to write an output's bias and weights to `doubles_`, without exact arithmetic.
bool MapPrinter::find_nearest_map(int output) {
  auto attempt = [&] {
    for (int j = 0; j < layers_.width; ++j)
      form_[j] = ball_of(corners_.rows.rounded(layers_.output(output)), j, layers_.width);
    return coefficients_.nearest_doubles(form_.data(), doubles_.data());
  };
  return attempt() ||
         (corners_.rows.tighten(layers_.output(output), PieceRows::kLooseForDoubles) && attempt());
}

void MapPrinter::print_volume(const Piece& piece, Ball volume, Buffer& text) {
  const FieldStyle& style = setting_.style.volume;
  text.append(style.open);
  if (volume.rounds_to_high()) {
    print_row(style, std::span(&volume.high, 1), text);
  } else {
    const mpq_class exact = exact_volume(corners_, piece, interrupts_);
    exact_ = {exact.get_den(), exact.get_num()};
    print_row(style, exact_, text);
  }
  text.append(style.close);
}

void MapPrinter::print_row(const FieldStyle& style, std::span<const Big> numbers, Buffer& text) {
  if (!is_exact_) {
    rounded_.clear();
    for (const Big& x : numbers.subspan(1)) rounded_.push_back(nearest_double(x, numbers[0]));
    return print_row(style, rounded_, text);
  }
  text.append(style.open_row);
  fractions_.write(numbers, style.between, text);
  text.append(style.close_row);
}

void MapPrinter::print_row(const FieldStyle& style, std::span<const double> numbers, Buffer& text) {
  constexpr size_t kMostDigits = 32;
  interrupts_.tick(64 * numbers.size());
  for (const double& x : numbers) {
    text.append(&x == numbers.data() ? style.open_row : style.between);
    char* at = text.room(kMostDigits);
    text.extend_to(numbers_ == Numbers::binary
                       ? std::copy_n(reinterpret_cast<const char*>(&x), sizeof x, at)
                       : std::to_chars(at, at + kMostDigits, x).ptr);
  }
  text.append(style.close_row);
}

}  // namespace zerove
