#include "commands/auto_calculator.hpp"

#include <stdexcept>
#include <string>
#include <utility>

#include <ssf/force/detail/headroom.hpp>

namespace ssf::cli {
namespace {

using detail::least_headroom;

// A tolerance so far above the limit of round-off was missed for another reason.
constexpr double ample_headroom = 1e6;

Solution with_bits(Solution solution, int bits) {
  solution.emit = [emit = solution.emit, bits](const Job& job) {
    Job marked = job;
    marked.emit = [&](Row row) {
      row.push_back(std::to_string(bits));
      job.emit(row);
    };
    emit(marked);
  };
  return solution;
}

}  // namespace

AutoCalculator::AutoCalculator(std::vector<std::unique_ptr<FixedCalculator>> precisions)
    : precisions_(std::move(precisions)) {}

Outlook AutoCalculator::check(const OrbitInput& orbit) const {
  const std::size_t first = first_choice(orbit);
  Outlook outlook = precisions_[first]->check(orbit);
  for (std::size_t choice = first; may_gain_from_next(choice, orbit); ++choice) {
    try {
      outlook.parameters.push_back(precisions_[choice + 1]->parameters(orbit));
    } catch (const std::domain_error&) {
      break;  // The orbit exists only by rounding, and may not need the higher precision.
    }
  }
  return outlook;
}

void AutoCalculator::run(const OrbitInput& orbit, const Job& job) const {
  for (std::size_t choice = first_choice(orbit);; ++choice) {
    const int bits = precisions_[choice]->bits();
    Job marked = job;
    if (job.keep) {
      marked.keep = [&](const Solution& early) { job.keep(with_bits(early, bits)); };
    }
    const Solution solution = with_bits(precisions_[choice]->solve(orbit, marked), bits);
    if (!may_gain_from_next(choice, orbit) || solution.meets_tolerance()) {
      return solution.emit(job);
    }
    if (job.keep) {
      job.keep(solution);
    }
  }
}

std::size_t AutoCalculator::first_choice(const OrbitInput& orbit) const {
  std::size_t choice = 0;
  while (choice + 1 < precisions_.size() && precisions_[choice]->headroom(orbit) < least_headroom) {
    ++choice;
  }
  return choice;
}

// The first step doubles the digits. A later one adds few, at a far higher price.
bool AutoCalculator::may_gain_from_next(std::size_t choice, const OrbitInput& orbit) const {
  return choice + 1 < precisions_.size() &&
         (choice == 0 || precisions_[choice]->headroom(orbit) < ample_headroom);
}

}  // namespace ssf::cli
