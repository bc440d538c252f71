/// \file
/// ssf::DoubleDouble, a scalar of 31 digits, with its functions, streams and SIMD form.
#pragma once

#include <ssf/numerics/double_double_basic.hpp>
#include <ssf/numerics/double_double_elementary.hpp>
#include <ssf/numerics/double_double_lanes.hpp>
#include <ssf/numerics/double_double_number.hpp>
#include <ssf/numerics/double_double_text.hpp>
