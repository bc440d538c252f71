/// \file
/// The bindings of each scalar type, which are compiled apart.
#pragma once

#include <nanobind/nanobind.h>

namespace ssf::python {

void bind_double(nanobind::module_ module);
void bind_double_double(nanobind::module_ module);

}  // namespace ssf::python
