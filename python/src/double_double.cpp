#include "library.hpp"
#include "scalars.hpp"

void ssf::python::bind_double_double(nanobind::module_ module) {
  bind_library<DoubleDouble>(module);
}
