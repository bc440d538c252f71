/// \file
/// Makes Python functions of the library's. Each takes rows of arguments and a Job, and releases
/// the GIL while it works.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/force/detail/headroom.hpp>

#include "job.hpp"
#include "rows.hpp"

namespace ssf::python {

namespace nb = nanobind;

/// By row, argument and word.
using Rows = nb::ndarray<const double, nb::shape<-1, -1, words_per_number>, nb::c_contig>;

template <Real T>
Row<T> row_of(const Rows& rows, std::size_t index = 0) {
  const std::size_t length = rows.shape(1) * words_per_number;
  return Row<T>({rows.data() + index * length, length});
}

inline nb::bytes without_gil(const std::function<std::vector<double>()>& work) {
  std::vector<double> words;
  {
    const nb::gil_scoped_release release;
    words = work();
  }
  return nb::bytes(words.data(), words.size() * sizeof(double));
}

/// The results of all rows, one after another. Python says which are equally long.
template <Real T>
nb::bytes each_row(const Rows& rows, const Job& job,
                   const std::function<void(Row<T>, Results<T>&)>& call) {
  return without_gil([&] {
    Results<T> results;
    for (std::size_t i = 0; i < rows.shape(0); ++i) {
      job.detail_poll();
      call(row_of<T>(rows, i), results);
    }
    return results.words();
  });
}

/// Calls f with the leading arguments, and then those of the row.
template <class... Arguments, Real T>
decltype(auto) call_with(Row<T>& row, const auto& f, auto&&... leading) {
  return std::apply(
      [&](const auto&... rest) -> decltype(auto) { return std::invoke(f, leading..., rest...); },
      row.template take<std::tuple<std::remove_cvref_t<Arguments>...>>());
}

template <Real T, class Result, class... Arguments>
void bind_function(nb::module_& module, const char* name, Result (*f)(Arguments...)) {
  module.def(name, [f](const Rows& rows, const Job& job) {
    return each_row<T>(rows, job, [f](Row<T> row, Results<T>& results) {
      results.add(call_with<Arguments...>(row, f));
    });
  });
}

/// A Python class whose objects each hold one of the library's.
template <Real T, std::copy_constructible Self>
class Class {
 public:
  Class(nb::module_& module, const char* name) : class_(module, name) {
    class_.attr("digits") = std::numeric_limits<T>::digits;
  }

  /// A way to make an object from one row.
  template <class... Arguments>
  Class& maker(const char* name, Self (*make)(Arguments...)) {
    class_.def_static(name, [make](const Rows& rows) -> Self {
      const nb::gil_scoped_release release;
      Row<T> row = row_of<T>(rows);
      return call_with<Arguments...>(row, make);
    });
    return *this;
  }

  template <class... Arguments>
  Class& constructor() {
    return maker(
        "make", +[](const Arguments&... arguments) { return Self(arguments...); });
  }

  template <class Result, class... Arguments>
  Class& method(const char* name, Result (Self::*f)(Arguments...) const) {
    return rowwise(name, [f](const Self& self, Row<T> row, Results<T>& results) {
      results.add(call_with<Arguments...>(row, f, self));
    });
  }

  template <class Result, class... Arguments>
  Class& method(const char* name, Result (*f)(const Self&, Arguments...)) {
    return rowwise(name, [f](const Self& self, Row<T> row, Results<T>& results) {
      results.add(call_with<Arguments...>(row, f, self));
    });
  }

  /// A method that takes many items at once. A row holds one item and then the other arguments, and
  /// the rows that agree in those make one call.
  template <class Result, class Item, class... Arguments>
  Class& batch(const char* name, std::vector<Result> (*f)(const Self&, const Job&,
                                                          const std::vector<Item>&, Arguments...)) {
    struct Group {
      std::vector<std::size_t> places;
      std::vector<Item> items;
      std::optional<Row<T>> arguments;
    };
    class_.def(name, [f](const Self& self, const Rows& rows, const Job& job) {
      return without_gil([&] {
        std::map<std::string_view, Group> groups;
        for (std::size_t i = 0; i < rows.shape(0); ++i) {
          Row<T> row = row_of<T>(rows, i);
          const Item item = row.template take<Item>();
          Group& group = groups[row.rest()];
          group.places.push_back(i);
          group.items.push_back(item);
          group.arguments = row;
        }
        std::vector<Result> all(rows.shape(0));
        for (auto& [key, group] : groups) {
          job.detail_poll();
          const auto some = call_with<Arguments...>(*group.arguments, f, self, job, group.items);
          for (std::size_t i = 0; i < some.size(); ++i) {
            all[group.places[i]] = some[i];
          }
        }
        Results<T> results;
        results.add(all);
        return results.words();
      });
    });
    return *this;
  }

  /// Adds record() and restore(), by a type that has of(), restore() and transfer().
  template <std::default_initializable Stored>
  Class& stored_as() {
    class_.def("record", [](const Self& self) {
      Stored stored = Stored::of(self);
      detail::Archive archive;
      archive(stored);
      return nb::bytes(archive.bytes().data(), archive.bytes().size());
    });
    class_.def_static("restore", [](const nb::bytes& bytes) -> Self {
      Stored stored;
      detail::Archive(std::string(bytes.c_str(), bytes.size()))(stored);
      return std::move(stored).restore();
    });
    return *this;
  }

  /// Adds save() and load().
  Class& saved(Self (*load)(const std::filesystem::path&)) {
    class_.def("save",
               [](const Self& self, const std::filesystem::path& path) { save(path, self); });
    class_.def_static("load", load);
    return *this;
  }

 private:
  Class& rowwise(const char* name, std::function<void(const Self&, Row<T>, Results<T>&)> call) {
    class_.def(name, [call = std::move(call)](const Self& self, const Rows& rows, const Job& job) {
      return each_row<T>(rows, job,
                         [&](Row<T> row, Results<T>& results) { call(self, row, results); });
    });
    return *this;
  }

  nb::class_<Self> class_;
};

/// What a driver is given beside its arguments.
struct Attempt {
  Job& job;
  bool is_tentative;  ///< Whether a wider scalar type follows if this one misses the tolerance.

  /// Whether to leave the work to that type at once.
  template <Real T>
  [[nodiscard]] bool is_futile(const T& tolerance,
                               const T& reachable = T(detail::lost_epsilons) *
                                                    detail::epsilon<T>()) const {
    return is_tentative && tolerance > 0 &&
           static_cast<double>(tolerance / reachable) < detail::least_headroom;
  }
};

/// A driver's result and whether it meets the tolerance, or nothing if the attempt is futile.
template <std::copy_constructible Result>
using Outcome = std::optional<std::pair<Result, bool>>;

/// The `extra` arguments, which are no numbers, come after the row and the job.
template <Real T, class... Extra, class Result, class... Arguments>
void bind_driver(nb::module_& module, const char* name,
                 Outcome<Result> (*f)(const Attempt&, const std::tuple<const Extra&...>&,
                                      Arguments...)) {
  module.def(name, [f](const Rows& rows, Job& job, bool is_tentative, const Extra&... extra) {
    const nb::gil_scoped_release release;
    Row<T> row = row_of<T>(rows);
    return call_with<Arguments...>(row, f, Attempt{job, is_tentative}, std::tie(extra...));
  });
}

}  // namespace ssf::python
