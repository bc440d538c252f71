/// \file
/// The program's view of the library, free of the scalar type: an orbit goes in and rows come out.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <ssf/error_model/error_budget.hpp>
#include <ssf/parallel/executor.hpp>

#include "output/console.hpp"
#include "output/forecast.hpp"
#include "output/layout.hpp"
#include "settings.hpp"

namespace ssf::cli {

struct Job;

/// An orbit whose modes are solved.
struct Solution {
  std::function<bool()> meets_tolerance;  ///< Whether all its rows do. Every process can tell.
  std::function<void(const Job&)> emit;   ///< Makes the rows.
  /// The least tolerance that it meets all along the orbit, if that is known.
  double accuracy = std::numeric_limits<double>::infinity();
};

/// What is known of an orbit before the work.
struct Outlook {
  Forecast forecast;
  std::vector<Row> parameters;  ///< The cells a, p, e and x, in each precision that may be used.
};

/// What the calculation of one orbit runs on, and where it reports. Only the root reports.
struct Job {
  const Executor& executor;  ///< Solves the modes.
  int threads;               ///< Evaluate the points, on the root. Zero for all cores.
  std::function<void(const Bar&)> progress;
  std::function<void(const Row&)> emit;
  /// If set, it is called before the force is solved in a precision of so many bits.
  std::function<void(const Forecast&, int bits)> announce{};
  /// If set, it receives results on the way, which may be written if the run is cut short.
  std::function<void(const Solution&)> keep{};
  /// If set, it is called before the rows of a force that misses its tolerance.
  std::function<void(const ErrorBudget<double>&)> explain{};

  /// If set, it tells the user something.
  std::function<void(const std::string&)> say{};

  /// On the root, makes so many batches of rows on the threads, and emits them in order.
  void emit_each(std::size_t count, const std::function<std::vector<Row>(std::size_t)>& make) const;
};

/// Calls the function with a Job that ends it as soon as it wants to run a task.
void run_until_first_task(const std::function<void(const Job&)>& calculate);

/// Rows of numbers as one text, in which an executor can carry them.
std::string pack_rows(const std::vector<Row>& rows);

/// The inverse of pack_rows().
std::vector<Row> unpack_rows(std::string_view text);

/// Whether a calculation with these settings gave a row that misses the tolerance.
bool misses_tolerance(const Settings& settings, const Row& row);

/// Carries out the command of some Settings.
class Calculator {
 public:
  virtual ~Calculator() = default;

  /// The most digits that a number has.
  [[nodiscard]] virtual int digits() const = 0;

  /// It solves no mode, but throws as run() does if the orbit is bad.
  [[nodiscard]] virtual Outlook check(const OrbitInput& orbit) const = 0;

  /// Emits at least one row. Bad input throws std::invalid_argument or std::domain_error before
  /// the first. Several threads may call this at once.
  virtual void run(const OrbitInput& orbit, const Job& job) const = 0;
};

}  // namespace ssf::cli
