# A thin front for CMake. Each target first installs the Debian or Ubuntu packages that it lacks.
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=

comma := ,
NEED := cmake/need-packages
PROGRAM_PACKAGES := g++ cmake libboost-dev libeigen3-dev libcli11-dev
MPI_PACKAGES := libopenmpi-dev openmpi-bin
TEST_PACKAGES := $(PROGRAM_PACKAGES) $(MPI_PACKAGES) catch2

# $(call build,FOLDER,TARGETS,OPTIONS)
define build
cmake -S . -B $(1) --log-level=WARNING $(CMAKE_FLAGS) $(3)
MAKEFLAGS=--no-print-directory cmake --build $(1) --parallel $(JOBS) --target $(2)
endef
CTEST := ctest --parallel $(JOBS) --output-on-failure --no-tests=error --test-dir

.PHONY: program demo test sanitize docs bench paper install package clean
.NOTPARALLEL:

program:
	@$(NEED) $(PROGRAM_PACKAGES)
	$(call build,$(BUILD),ssf-cli)

demo: program
	$(BUILD)/ssf force --a 0.998 --p 4 --Lz 0.5 --at 0,pi/3

test:
	@$(NEED) $(TEST_PACKAGES)
	$(call build,$(BUILD),ssf-tests)
	$(CTEST) $(BUILD)

sanitize:
	@$(NEED) $(TEST_PACKAGES)
	$(call build,$(BUILD)/address,ssf-tests,-DSSF_SANITIZE=address$(comma)undefined)
	$(CTEST) $(BUILD)/address
	$(call build,$(BUILD)/thread,ssf-tests,-DSSF_SANITIZE=thread -DSSF_WITH_MPI=OFF)
	$(CTEST) $(BUILD)/thread

docs:
	@$(NEED) doxygen
	mkdir -p $(BUILD)/docs
	SSF_DOCS=$(BUILD)/docs doxygen cmake/Doxyfile
	@echo "Open $(BUILD)/docs/html/index.html"

bench:
	@$(NEED) $(PROGRAM_PACKAGES) $(MPI_PACKAGES) libbenchmark-dev libgsl-dev python3-venv time
	$(call build,$(BUILD),ssf-cli ssf-benchmarks)
	benchmarks/install-peer $(BUILD)/peer
	$(BUILD)/peer/bin/python benchmarks/run.py --build $(BUILD)

paper:
	@$(NEED) $(PROGRAM_PACKAGES) python3-matplotlib
	$(call build,$(BUILD),paper)

install: program
	cmake --install $(BUILD) --prefix "$(PREFIX)"

# Packages travel to other machines, so their program is not tuned for this one.
package:
	@$(NEED) $(PROGRAM_PACKAGES) dpkg-dev file
	$(call build,$(BUILD)/portable,ssf-cli,-DSSF_ARCH= -DSSF_WITH_MPI=OFF)
	cpack --config $(BUILD)/portable/CPackConfig.cmake -B $(BUILD)

clean:
	rm -rf $(BUILD)
