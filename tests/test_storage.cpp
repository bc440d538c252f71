#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>

#include <ssf/storage.hpp>

#include "scratch_file.hpp"

namespace storage_test {

TEMPLATE_TEST_CASE("A self-force loads to the same bits", "", double, ssf::DoubleDouble) {
  using T = TestType;
  const ssf::KerrGeodesic<T> orbit({T(7) / 10, T(20), T(1) / 30, T(1)}, {T(1), T(2)});
  const auto force = ssf::self_force(orbit, {.tolerance = T(1e-2)});
  const test::ScratchFile file;
  ssf::save(file.path(), force);
  const auto loaded = ssf::load_self_force<T>(file.path());
  CHECK(loaded.at_time(T(50)).total().r.value == force.at_time(T(50)).total().r.value);
  CHECK(loaded.at_time(T(50)).total().phi.error == force.at_time(T(50)).total().phi.error);
  CHECK(loaded.l_modes({T(1), T(1)}).back().outer.t == force.l_modes({T(1), T(1)}).back().outer.t);
  CHECK(loaded.error_budget().tail == force.error_budget().tail);
  CHECK(loaded.tolerance_met());
  CHECK(loaded.mode_count() == force.mode_count());
}

TEST_CASE("A self-force keeps its verdict and its l_max") {
  const ssf::KerrGeodesic<double> orbit({0.5, 10, 0, 0.5});
  const test::ScratchFile file;
  ssf::save(file.path(), ssf::self_force(orbit, {.tolerance = 1e-15}));
  CHECK(!ssf::load_self_force<double>(file.path()).tolerance_met());
  ssf::save(file.path(), ssf::self_force(orbit, {.l_max = 2}));
  CHECK(ssf::load_self_force<double>(file.path()).l_max() == 2);
}

TEST_CASE("A table loads to the same bits, and a bad file gets a clear error") {
  const auto table = ssf::force_table<double>({0.3, 15, 20, 0, 0.1}, {.tolerance = 1e-2});
  const test::ScratchFile file;
  const auto error = [&]() -> std::string {
    try {
      return std::to_string(ssf::load_force_table<double>(file.path()).orbit_count());
    } catch (const std::invalid_argument& refusal) {
      return std::string(refusal.what()).substr(("the file '" + file.path() + "' ").size());
    }
  };
  CHECK(error() == "cannot be read");
  ssf::save(file.path(), table);
  const std::string bytes = file.read();
  const auto loaded = ssf::load_force_table<double>(file.path());
  CHECK(loaded.at(17, 0.05, 1, {1, 2}).total().r.value ==
        table.at(17, 0.05, 1, {1, 2}).total().r.value);
  CHECK(loaded.accuracy() == table.accuracy());
  CHECK_THROWS_AS(ssf::load_self_force<double>(file.path()), std::invalid_argument);
  CHECK_THROWS_AS(ssf::load_force_table<ssf::DoubleDouble>(file.path()), std::invalid_argument);
  CHECK_THROWS_AS(ssf::save(file.path() + "/below", table), std::invalid_argument);
  for (const std::size_t size : {std::size_t{21}, std::size_t{53}, bytes.size() - 1}) {
    file.write(bytes.substr(0, size));
    CHECK(error() == "is cut short");
  }
  std::string damaged = bytes;
  damaged[bytes.size() / 2] ^= 1;
  file.write(damaged);
  CHECK(error() == "is damaged: a checksum is wrong");
  file.write("a,p,e,x\n0,10,0,1\n0,11,0,1\n");
  CHECK(error() == "is not a force table of kerr-ssf");
}

// The two files were written once, in format 1, and are never written again.
TEST_CASE("Files of format 1 open, and agree with a new solution") {
  const std::string folder = SSF_STORED_FILES "/format-1/";
  const ssf::KerrGeodesic<double> orbit({0.3, 17, 0.03, 1});
  const auto fresh = ssf::self_force(orbit, {.tolerance = 1e-6}).at({1, 2}).total();
  const auto force = ssf::load_self_force<double>(folder + "orbit.force").at({1, 2}).total();
  const auto table = ssf::load_force_table<double>(folder + "region.table");
  for (const auto& stored : {force, table.at(17, 0.03, 1, {1, 2}).total()}) {
    CHECK(std::abs(stored.r.value - fresh.r.value) <= stored.r.error + fresh.r.error);
    CHECK(std::abs(stored.phi.value - fresh.phi.value) <= stored.phi.error + fresh.phi.error);
    CHECK(stored.phi.error < std::abs(fresh.phi.value) / 10);
  }
}

}  // namespace storage_test
