/// \file
/// The two places where radiation leaves.
#pragma once

namespace ssf {

/// Where a waveform is read, and in which coordinates.
enum class Boundary {
  infinity,  ///< r Phi at null infinity, against the retarded time t - r*.
  /// Phi on the future horizon, against the advanced time t + r*. The azimuth is the ingoing one,
  /// phi + a ln((r - r+)/(r - r-))/(r+ - r-).
  horizon
};

}  // namespace ssf
