/// \file
/// Binds the whole library in one scalar type.
#pragma once

#include "components.hpp"
#include "field.hpp"
#include "force.hpp"
#include "inspiral.hpp"

namespace ssf::python {

template <Real T>
void bind_library(nb::module_& module) {
  bind_geodesic<T>(module);
  bind_harmonics<T>(module);
  bind_radial<T>(module);
  bind_regularization<T>(module);
  bind_force<T>(module);
  bind_field<T>(module);
  bind_waveform<T>(module);
  bind_inspiral<T>(module);
}

}  // namespace ssf::python
