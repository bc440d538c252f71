// The extension SSF_MODULE. There is one for each instruction set, and a process loads only one.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include <exception>
#include <optional>
#include <stdexcept>
#include <tuple>

#include "job.hpp"
#include "scalars.hpp"

// NB_MODULE pastes its argument, so the name is expanded first.
#define SSF_NAMED_MODULE(name, variable) NB_MODULE(name, variable)

SSF_NAMED_MODULE(SSF_MODULE, module) {
  namespace nb = nanobind;
  using ssf::python::Job;
  // A user's global variables may outlive the interpreter's last collection.
  nb::set_leak_warnings(false);

  module.attr("version") = SSF_VERSION;

  const nb::exception<ssf::python::Stopped> stopped(module, "Stopped");
  nb::register_exception_translator([](const std::exception_ptr& error, void* /*payload*/) {
    try {
      std::rethrow_exception(error);
    } catch (const std::underflow_error& underflow) {
      PyErr_SetString(PyExc_FloatingPointError, underflow.what());
    }
  });

  const auto members = [](const ssf::Progress& now) {
    return std::tuple(now.l_max, now.done, now.total, now.fraction, now.seconds_left);
  };
  nb::class_<Job>(module, "Job")
      .def(nb::init<int>())
      .def("stop", &Job::stop)
      .def("progress", [members](const Job& job) {
        const std::optional<ssf::Progress> now = job.progress();
        return now ? std::optional(members(*now)) : std::nullopt;
      });

  ssf::python::bind_double(module.def_submodule("double"));
  ssf::python::bind_double_double(module.def_submodule("double_double"));
}
