#include "library.hpp"
#include "scalars.hpp"

void ssf::python::bind_double(nanobind::module_ module) { bind_library<double>(module); }
