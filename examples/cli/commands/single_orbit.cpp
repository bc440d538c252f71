#include "commands/single_orbit.hpp"

#include <chrono>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <thread>

#include "commands/refusal.hpp"
#include "commands/root.hpp"
#include "interruption.hpp"
#include "output/line_format.hpp"
#include "output/output.hpp"
#include "output/readable_table.hpp"

namespace ssf::cli {
namespace {

class SingleOrbit {
 public:
  SingleOrbit(const Settings& settings, const Calculator& calculator, Console& console)
      : settings_(settings),
        calculator_(calculator),
        console_(console),
        layout_(layout_of(settings)),
        format_(settings.format, layout_.file_columns(), calculator.digits()),
        in_file_order_(layout_.columns(), format_.columns()),
        table_(layout_, calculator.digits()) {}

  Status run(const Executor& executor, int threads) {
    on_root(executor, [&] { output_.emplace(settings_); });
    {
      std::optional<Interruption> interruption;
      if (output_ && settings_.sums_modes()) {
        interruption.emplace([this] { write_best_and_exit(); });
      } else if (settings_.sums_modes()) {
        // A launcher kills the root as soon as another process has ended.
        interruption.emplace([] { std::this_thread::sleep_for(std::chrono::seconds(2)); });
      }
      calculate(executor, threads);
    }
    if (!output_) {
      return Status::done;
    }
    finish();
    if (missed_) {
      console_.say(missed_tolerance(settings_, "", budget_));
    }
    return missed_ ? Status::tolerance_missed : Status::done;
  }

 private:
  void calculate(const Executor& executor, int threads) {
    const auto emit = [&](const Row& row) {
      const std::lock_guard lock(mutex_);
      write(row);
    };
    Job job{executor, settings_.threads, [&](const Bar& bar) { console_.progress(bar); }, emit};
    job.announce = [&](const Forecast& forecast, int bits) {
      if (const auto notice = orbit_notice(settings_, forecast, bits, threads)) {
        console_.say(*notice);
        is_long_ = true;
      }
      console_.start({"in " + precision_name(bits), 0, forecast.seconds / threads});
    };
    job.keep = [&](const Solution& solution) {
      const std::lock_guard lock(mutex_);
      if (!best_ && is_long_) {
        console_.say("from now on, Ctrl-C writes the best result so far");
      }
      if (!best_ || solution.accuracy < best_->accuracy) {
        best_ = solution;
      }
    };
    job.say = [&](const std::string& text) { console_.say(text); };
    job.explain = [&](const ErrorBudget<double>& budget) { budget_ = budget; };
    OrbitInput orbit = OrbitInput::from(settings_.parameters);
    orbit.resonance = settings_.resonance;
    try {
      calculator_.run(orbit, job);
    } catch (const std::domain_error& error) {
      throw std::domain_error(in_users_terms(error.what(), orbit, settings_));
    }
  }

  void write(const Row& row) {
    std::string text;
    if (last_.empty()) {
      const Header header{layout_.command, record_of(settings_)};
      text = is_table() ? table_.header(header) + table_.orbit(row) : format_.header(header);
    }
    text += is_table() ? table_.lines(row) : format_.line(in_file_order_(row), last_.empty());
    write_results(settings_, console_, [&] { output_.value().write(text); });
    missed_ = missed_ || misses_tolerance(settings_, row);
    last_ = row;
  }

  void finish() {
    console_.stop_drawing();
    output_.value().write(is_table() ? table_.footer(last_) : format_.footer());
    output_.value().close();
  }

  // The other threads are deep in their tasks, so the process ends without waiting for them.
  void write_best_and_exit() {
    const std::lock_guard lock(mutex_);
    console_.stop_drawing();
    if (!best_ || !last_.empty()) {
      console_.say(last_.empty() ? "interrupted before there was a result"
                                 : "interrupted while the rows were written");
      return;
    }
    Status status = Status::tolerance_missed;
    try {
      const Selection flag(layout_.columns(), {"tolerance_met"});
      const auto emit = [&](Row row) {
        flag.assign(row, {to_flag(false)});
        write(row);
      };
      best_->emit({SerialExecutor(), settings_.threads, [](const Bar&) {}, emit});
      finish();
      console_.say(
          "interrupted; the rows are those of the best finished round, and their errors hold");
    } catch (const std::exception& error) {
      console_.say(std::string("interrupted, and ") + error.what());
      status = Status::failure;
    }
    std::_Exit(static_cast<int>(status));
  }

  // The rows of an inspiral are those of as many orbits, and so stand as those of a sweep do.
  [[nodiscard]] bool is_table() const {
    return settings_.format == "table" && settings_.command != Command::inspiral;
  }

  const Settings& settings_;
  const Calculator& calculator_;
  Console& console_;
  Layout layout_;
  LineFormat format_;
  Selection in_file_order_;
  ReadableTable table_;

  std::mutex mutex_;  ///< Guards the rest against an interruption.
  std::optional<Output> output_;
  std::optional<Solution> best_;
  std::optional<ErrorBudget<double>> budget_;
  Row last_;
  bool missed_ = false;
  bool is_long_ = false;
};

}  // namespace

Status run_single_orbit(const Settings& settings, const Calculator& calculator,
                        const Executor& executor, int threads, Console& console) {
  return SingleOrbit(settings, calculator, console).run(executor, threads);
}

}  // namespace ssf::cli
