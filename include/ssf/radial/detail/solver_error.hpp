/// \file
/// The errors of a radial solver other than TaylorSolver, as it states them or as they are
/// measured.
#pragma once

#include <cstddef>

#include <ssf/numerics/detail/complex.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/radial/detail/radial_family.hpp>

namespace ssf::detail {

/// The errors of a solution whose every number is good to `relative`.
template <Real T>
ColumnErrors<T> stated_errors(const RadialColumn<T>& column, const Lanes<T>& relative) {
  ColumnErrors<T> errors;
  for (const ComplexLanes<T>& value : column.value) {
    errors.value.push_back(relative * magnitude(value));
  }
  for (const ComplexLanes<T>& slope : column.slope) {
    errors.slope.push_back(relative * magnitude(slope));
  }
  return errors;
}

/// The distance of a solution from a reference that is good to round-off. The reference is first
/// scaled to agree with it where In and Up meet, since a common factor drops out of the field.
template <Real T>
ColumnErrors<T> measured_errors(const RadialColumn<T>& column, const RadialColumn<T>& reference,
                                const RadialGrid<T>& grid, Normalization normalization) {
  using V = Lanes<T>;
  const std::size_t meeting = grid.slopes[grid.meeting];
  const V unit = V(1) / magnitude(reference.value[meeting]);  // Its square could overflow.
  ComplexLanes<T> factor = (unit * column.value[meeting]) / (unit * reference.value[meeting]);
  ColumnErrors<T> errors;
  errors.value.resize(column.value.size(), V(0));
  errors.measured.resize(column.value.size());
  errors.slope.resize(column.slope.size(), V(0));
  for (std::size_t i = 0; i < column.value.size(); ++i) {
    errors.measured[i] = column.value[i] - factor * reference.value[i];
    errors.value[i] = magnitude(errors.measured[i]);
  }
  for (std::size_t s = 0; s < column.slope.size(); ++s) {
    errors.slope[s] = magnitude(column.slope[s] - factor * reference.slope[s]);
  }
  if (normalization == Normalization::standard) {
    for (int i = 0; i < lane_count<T>; ++i) {
      scale_lane<T>(factor, i, column.exponent[i] - reference.exponent[i]);
    }
    errors.scale = magnitude(factor - V(1));
  }
  return errors;
}

/// The relative error that the shapes of the two solutions give their Wronskian, to first order.
template <Real T>
Lanes<T> wronskian_error(const RadialGrid<T>& grid, const RadialTable<T>& table) {
  const std::size_t s = grid.meeting;
  const std::size_t i = grid.slopes[s];
  const auto due_to = [&](const ColumnErrors<T>& errors, const RadialColumn<T>& other) {
    return Lanes<T>(errors.value[i] * magnitude(other.slope[s]) +
                    errors.slope[s] * magnitude(other.value[i]));
  };
  return (due_to(table.in.errors, table.up) + due_to(table.up.errors, table.in)) /
         magnitude(wronskian(Lanes<T>(1), table.in.value[i], table.in.slope[s], table.up.value[i],
                             table.up.slope[s]));
}

}  // namespace ssf::detail
