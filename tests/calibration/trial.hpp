// Compares all error bars of one random orbit in double with those results' true errors.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <exception>
#include <numbers>
#include <optional>
#include <sstream>
#include <string>

#include <ssf/modes/mode_amplitude.hpp>

#include "calibration/budget.hpp"
#include "calibration/readings.hpp"
#include "calibration/strata.hpp"

namespace calibration {

struct Setup {
  double seconds = 1;  ///< The most work_of() one run.
  /// Mutations of the runs in double, which show that the comparison can fail.
  double bar_factor = 1;
  const ssf::RadialSolver<double>* solver = nullptr;
};

/// The reference is the most precise run that the setup affords, in DoubleDouble unless double is
/// far from its round-off. The runs that it judges have random tolerances, l_max and orders.
class Trial {
 public:
  Trial(unsigned seed, const Setup& setup)
      : setup_(setup), seed_(seed), dice_(seed), parameters_(strata[stratum_of(seed)].draw(dice_)) {
    constexpr double turn = 2 * std::numbers::pi;
    const double near_pole = dice_.logarithmic(1e-3, 0.3);
    points_ = {{0, near_pole}, {turn / 2 + near_pole, dice_.uniform(0, turn)}};
    for (int i = 0; i < 4; ++i) {
      points_.push_back({dice_.uniform(0, turn), dice_.uniform(0, turn)});
    }
    scheme_ = dice_.one_in(4) ? ssf::ThetaScheme::window : ssf::ThetaScheme::rotation;
  }

  Tallies run() {
    constexpr int most_digits = 13;
    constexpr int least_digits = 3;
    for (int digits = most_digits; digits >= least_digits; --digits) {
      const double tolerance = std::pow(10.0, -digits);
      const bool in_double = tolerance > 10 * ssf::reachable_tolerance(orbit<double>());
      if (in_double ? judge_by<double>(tolerance, digits == least_digits)
                    : judge_by<Precise>(tolerance, digits == least_digits)) {
        break;
      }
    }
    judge_amplitudes();
    return tallies_;
  }

 private:
  struct TooLong : std::exception {};

  template <ssf::Real T>
  [[nodiscard]] ssf::KerrGeodesic<T> orbit() const {
    return ssf::KerrGeodesic<T>({parameters_.a, parameters_.p, parameters_.e, parameters_.x});
  }

  template <ssf::Real T>
  [[nodiscard]] bool affords(int l_max, double share) const {
    return work_of<T>(orbit<T>(), 0, l_max) <= share * setup_.seconds;
  }

  /// The best round that the setup affords, or the first.
  template <ssf::Real T>
  ForceReadings force(ssf::SelfForceOptions<T> options) const {
    std::optional<ssf::SelfForce<T>> best;
    options.theta_scheme = scheme_;
    options.threads = 1;
    options.interim = [&](const ssf::SelfForce<T>& round) { best = round; };
    options.progress = [&](const ssf::Progress& now) {
      if (best && now.done == 1 && !affords<T>(now.l_max, 3)) {
        throw TooLong();
      }
    };
    try {
      return read(ssf::self_force(orbit<T>(), options), points_);
    } catch (const TooLong&) {
      return read(best.value(), points_);
    }
  }

  /// As far in l as the setup affords. Normalised modes cost several times those of the force.
  template <ssf::Real T>
  Readings fluxes(ssf::FluxOptions<T> options) const {
    constexpr int least_l_max = 12;
    int reached = 0;
    options.threads = 1;
    options.progress = [&](const ssf::Progress& now) {
      if (!options.l_max && now.l_max > reached) {
        if (reached >= least_l_max && !affords<T>(now.l_max, 0.15)) {
          throw TooLong();
        }
        reached = now.l_max;
      }
    };
    try {
      return read(ssf::flux(orbit<T>(), options));
    } catch (const TooLong&) {
      options.l_max = reached;
      return read(ssf::flux(orbit<T>(), options));
    }
  }

  /// False if a reference of this tolerance is beyond the setup.
  template <ssf::Real T>
  bool judge_by(double tolerance, bool at_any_cost) {
    if (!at_any_cost && work_of<T>(orbit<T>(), tolerance, std::nullopt) > setup_.seconds) {
      return false;
    }
    const ForceReadings reference = force<T>({.tolerance = tolerance});
    const Readings reference_fluxes = fluxes<T>({.tolerance = tolerance});
    const double tightest = std::clamp(100 * reference.accuracy, 1e-10, 1e-2);
    for (int run = 0; run < 5; ++run) {
      const ssf::SelfForceOptions<double> options = any_options(tightest, run >= 3);
      if (options.l_max && !affords<double>(*options.l_max, 0.2)) {
        continue;
      }
      std::ostringstream text;
      text.precision(17);
      text << "tolerance " << options.tolerance << ", l_max " << options.l_max.value_or(-1)
           << ", order " << options.order.value_or(-1) << ", scheme " << static_cast<int>(scheme_);
      const ForceReadings stated = force(options);
      compare(quantity::force, stated.force, reference.force, text.str());
      compare(quantity::l_mode, stated.l_modes, reference.l_modes, text.str());
      compare(quantity::l_mode_part, stated.l_mode_parts, reference.l_mode_parts, text.str());
      compare(quantity::regularized, stated.regularized,
              regularize(reference, singular(stated.order)), text.str());
      compare(quantity::average, stated.averages, reference.averages, text.str());
      compare(
          quantity::flux,
          fluxes<double>(
              {.tolerance = options.tolerance, .l_max = options.l_max, .solver = options.solver}),
          reference_fluxes, text.str());
    }
    return true;
  }

  /// The parameters at the last point. They take long, so those of the highest order are kept.
  ssf::RegularizationParameters<Precise> singular(int order) {
    if (static_cast<int>(singular_.D.size()) <= order) {
      singular_ = ssf::regularization_parameters(
          orbit<Precise>(), {points_.back().psi, points_.back().chi}, order, scheme_);
    }
    return {singular_.A, {singular_.D.begin(), singular_.D.begin() + order + 1}};
  }

  ssf::SelfForceOptions<double> any_options(double tightest, bool with_l_max) {
    ssf::SelfForceOptions<double> options{.solver = setup_.solver};
    if (with_l_max) {
      options.l_max = static_cast<int>(dice_.logarithmic(6, 41));
    } else {
      options.tolerance = dice_.logarithmic(tightest, 0.1);
    }
    if (dice_.one_in(2)) {  // High orders take long at many nodes.
      const bool one_node = parameters_.e == 0 && std::abs(parameters_.x) == 1;
      const bool one_line = parameters_.e == 0 || std::abs(parameters_.x) == 1;
      options.order = dice_.integer(0, one_node ? ssf::max_order : (one_line ? 8 : 5));
    }
    return options;
  }

  void judge_amplitudes() {
    for (int i = 0; i < 4; ++i) {
      const int l = static_cast<int>(dice_.logarithmic(1, 31)) - 1;
      const int m = dice_.integer(-l, l);
      const bool is_flat = std::abs(parameters_.x) == 1;
      const int k = is_flat ? 0 : 2 * dice_.integer(0, l) - l - (parameters_.x < 0 ? -m : m);
      const ssf::ModeIndex index{l, m, parameters_.e == 0 ? 0 : dice_.integer(-5, 20), k};
      const auto stated = ssf::scaled_mode_amplitude(orbit<double>(), index, setup_.solver);
      const auto reference = ssf::scaled_mode_amplitude(orbit<Precise>(), index);
      const std::string text = "mode " + std::to_string(l) + "," + std::to_string(m) + "," +
                               std::to_string(index.n) + "," + std::to_string(k);
      compare(stated.in, stated.in_error, reference.in, reference.in_error,
              reference.in_exponent - stated.in_exponent, text + " in");
      compare(stated.up, stated.up_error, reference.up, reference.up_error,
              reference.up_exponent - stated.up_exponent, text + " up");
    }
  }

  /// The reference is still to be multiplied by 2^bits.
  void compare(std::complex<double> stated, double error, const std::complex<Precise>& reference,
               const Precise& reference_error, int bits, const std::string& text) {
    const Precise re = ldexp(reference.real(), bits) - stated.real();
    const Precise im = ldexp(reference.imag(), bits) - stated.imag();
    const Precise size(std::abs(stated));
    compare(quantity::amplitude, {{{size + sqrt(re * re + im * im), error}}},
            {{{size, ldexp(reference_error, bits)}}}, text);
  }

  void compare(quantity::Index kind, const Readings& stated, const Readings& reference,
               const std::string& text) {
    calibration::compare(tallies_[kind], stated, reference,
                         describe(quantity::names[kind], seed_, parameters_) + ", " + text,
                         setup_.bar_factor);
  }

  Setup setup_;
  unsigned seed_;
  Dice dice_;
  Parameters parameters_;
  Points points_;
  ssf::ThetaScheme scheme_;
  ssf::RegularizationParameters<Precise> singular_;
  Tallies tallies_;
};

}  // namespace calibration
