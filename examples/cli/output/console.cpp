#include "output/console.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>
#include <utility>

#include "output/forecast.hpp"
#include "text.hpp"

namespace ssf::cli {

void Console::say(std::string_view message) {
  clear([&] { stream_ << "ssf: " + printable(message) + "\n" << std::flush; });
}

Bar Bar::counting(std::string label, std::size_t done, std::size_t total) {
  return {std::move(label),
          static_cast<double>(done) / static_cast<double>(std::max<std::size_t>(total, 1))};
}

void Console::start(const Bar& bar) {
  const std::lock_guard lock(mutex_);
  draw(bar);
}

// A calculation never waits for the bar.
void Console::progress(const Bar& bar) {
  constexpr std::chrono::milliseconds interval(100);
  const std::unique_lock lock(mutex_, std::try_to_lock);
  const auto now = std::chrono::steady_clock::now();
  if (lock && now >= next_drawing_) {
    next_drawing_ = now + interval;
    draw(bar);
  }
}

// A bar that wrapped could not be drawn over.
void Console::draw(const Bar& bar) {
  if (!is_terminal_) {
    return;
  }
  constexpr std::size_t length = 20;
  const auto percent =
      static_cast<std::size_t>(std::lround(100 * std::clamp(bar.fraction, 0.0, 1.0)));
  const std::size_t filled = length * percent / 100;
  std::string text = "[" + std::string(filled, '#') + std::string(length - filled, '.') + "] " +
                     std::to_string(percent) + "% " + bar.label;
  if (const double left = bar.seconds_left.value_or(0); left >= 1) {
    text += ", about " + duration_text(left) + " left";
  }
  drawn_width_ = std::clamp(text.size(), drawn_width_, screen_width - 1);
  text.resize(drawn_width_, ' ');
  stream_ << "\r" + text << std::flush;
}

void Console::stop_drawing() {
  clear([&] { is_terminal_ = false; });
}

void Console::clear(const std::function<void()>& print) {
  const std::lock_guard lock(mutex_);
  if (drawn_width_ > 0) {
    stream_ << "\r" + std::string(drawn_width_, ' ') + "\r" << std::flush;
    drawn_width_ = 0;
  }
  if (print) {
    print();
  }
}

void write_results(const Settings& settings, Console& console, const std::function<void()>& write) {
  if (settings.output) {
    write();
  } else {
    console.clear(write);
  }
}

std::string precision_advice(const Settings& settings) {
  if (settings.precision == "double" || settings.precision == "long-double") {
    return "raise the precision with --precision double-double or auto, or loosen --tol";
  }
  return settings.precision == "double-double" && has_quad
             ? "raise the precision with --precision quad, or loosen --tol"
             : "loosen --tol, since only the C++ library can raise the precision further";
}

std::string missed_tolerance(const Settings& settings, const std::string& where,
                             const std::optional<ErrorBudget<double>>& budget) {
  const std::string fact = "the tolerance " + settings.tolerance.text() + " was not met" + where +
                           "; the printed errors hold; ";
  if (settings.command == Command::field) {
    return fact +
           "near the radius of the charge the sum over l converges slowly, so raise --lmax there; "
           "elsewhere " +
           precision_advice(settings);
  }
  if (settings.inspiral.is_local()) {
    return fact + "the table of the force misses it, or does not cover the inspiral";
  }
  if (!budget) {
    return fact + precision_advice(settings);
  }
  // The fit of the tail uses as many orders as round-off allows, so the two fall together.
  constexpr double tail_per_round_off = 16;
  const double of_precision = budget->round_off + budget->dropped_modes;
  const bool precision_helps =
      tail_per_round_off * of_precision >= std::max(budget->tail, budget->interpolation);
  std::ostringstream sources;
  sources << std::scientific << std::setprecision(0) << "at worst, round-off causes "
          << budget->round_off << ", the tail in l " << budget->tail << ", dropped modes "
          << budget->dropped_modes << " and interpolation " << budget->interpolation << "; ";
  return fact + sources.str() +
         (precision_helps ? precision_advice(settings)
                          : "more digits would not help, so loosen --tol");
}

std::optional<std::string> precision_notice(const Settings& settings, int digits) {
  if (settings.precision != "long-double" || digits > std::numeric_limits<double>::max_digits10) {
    return std::nullopt;
  }
  return "long double is the same as double on this machine; for more digits, use --precision "
         "double-double";
}

}  // namespace ssf::cli
