/// \file
/// What a FrequencySweep asks of the sum that it feeds.
#pragma once

#include <concepts>

#include <ssf/modes/detail/schedule/spectrum_tail.hpp>
#include <ssf/modes/detail/source/mode_batch.hpp>
#include <ssf/modes/detail/source/sourced_modes.hpp>
#include <ssf/numerics/detail/simd/lanes.hpp>
#include <ssf/numerics/scalar.hpp>

namespace ssf::detail {

/// Adds up modes. `add` returns their sizes in the units of Round, or zero for one that is only
/// round-off. `end` may follow it, if the sum over n of those modes ends there. `finish` follows
/// the last of a batch. `omit` learns the squared size of the modes of a degree that were not
/// solved.
template <class S, class T>
concept ModeSum = requires(S sum, const ModeBatch<T>& batch, const SourcedModes<T>& modes,
                           const SpectrumTail<T>& tail, T size) {
  { sum.add(batch, modes) } -> std::same_as<Lanes<T>>;
  sum.end(modes, tail);
  sum.finish(batch);
  sum.omit(0, size);
};

}  // namespace ssf::detail
