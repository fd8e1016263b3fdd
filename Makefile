# Every target does its own set-up, in a local virtual environment.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
KERNELS := $(shell find src/treecenter/_kernels -name '*.py' -o -name '*.pxd')
SOURCES := $(shell find src -name '*.py' -o -name '*.pxd' -o -path '*/assets/*')
FUZZ_SECONDS ?= 600
LOWEST ?= $(VENV)-lowest
LOWEST_PYTHON := PYTHONPATH= $(LOWEST)/bin/python
LOWEST_PIP := $(LOWEST_PYTHON) -m pip --quiet --disable-pip-version-check

.PHONY: demo test lint checked lowest fuzz bench scaling pictures clean

demo: $(VENV)/.built $(VENV)/.extra-plot $(VENV)/.extra-page
	@$(BIN)/treecenter demo --plot demo.png
	@$(BIN)/treecenter demo --plot demo.html | tail -n 1

test: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-test
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

lint: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The tests on a second build, in which a read out of range raises IndexError.
checked: $(VENV)/.checked $(VENV)/.group-test
	TREECENTER_CHECKED=1 PYTHONPATH=$(abspath $(VENV))/checked $(BIN)/python -m pytest --numprocesses auto --dist worksteal tests

# The tests with the lowest version of everything that pyproject.toml declares.
lowest: $(LOWEST)/.built
	@$(LOWEST_PYTHON) .ci/lowest.py --check
	$(LOWEST_PYTHON) -m pytest --numprocesses auto --dist worksteal

fuzz: $(VENV)/.checked $(VENV)/.group-test
	PYTHONPATH=$(abspath $(VENV))/checked $(BIN)/python tests/fuzzing.py $(FUZZ_SECONDS)

bench: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-bench
	@$(BIN)/python benchmarks/run.py $(ONLY)

scaling: $(VENV)/.built $(VENV)/.extra-plot
	@$(BIN)/python benchmarks/scaling.py docs/pictures/scaling.png

pictures: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-test
	$(BIN)/python docs/pictures/draw.py

clean:
	rm -rf $(VENV) $(LOWEST) build src/*.egg-info demo.png demo.html
	find src -name '*.so' -delete

$(VENV)/.ready:
	$(PYTHON) -m venv $(VENV)
	$(PIP) install "pip>=25.1"
	@touch $@

$(VENV)/.built: $(VENV)/.group-build setup.py $(KERNELS)
	@echo "Compiling the kernels, which takes about half a minute."
	$(PIP) install --no-build-isolation --editable .
	@touch $@

$(VENV)/.checked: $(VENV)/.group-build $(VENV)/.extra-all setup.py $(SOURCES)
	TREECENTER_CHECKED=1 $(PIP) install --no-build-isolation --no-deps --upgrade --target $(VENV)/checked .
	@touch $@

$(VENV)/.group-%: pyproject.toml | $(VENV)/.ready
	$(PIP) install --group $*
	@touch $@

# The extra's packages are read from pyproject.toml, so that nothing is compiled twice.
$(VENV)/.extra-%: pyproject.toml | $(VENV)/.ready
	@$(BIN)/python -c "import tomllib; extras = tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']; \
	print(*(p for name in extras if name != 'all' and '$*' in (name, 'all') for p in extras[name]), sep='\n')" > $@.txt
	$(PIP) install --requirement $@.txt
	@touch $@

# One resolution takes the pins and the test tools, so pip chooses tools that fit the pins.
$(LOWEST)/.pinned: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv $(LOWEST)
	$(LOWEST_PIP) install "pip>=25.1" packaging
	$(LOWEST_PYTHON) .ci/lowest.py > $@.txt
	$(LOWEST_PIP) install --prefer-binary --requirement $@.txt --group test
	@touch $@

# A copy is built, so that src/ and build/ stay as they are. It keeps its compiled kernels.
$(LOWEST)/.built: $(LOWEST)/.pinned setup.py $(SOURCES)
	@mkdir -p $(LOWEST)/source
	@find $(LOWEST)/source \( -name '*.py' -o -name '*.pxd' \) -delete
	tar -cf - --exclude '*.so' --exclude '*.egg-info' --exclude __pycache__ \
		src setup.py pyproject.toml MANIFEST.in README.md LICENSE | tar -xf - -C $(LOWEST)/source
	$(LOWEST_PIP) install --no-build-isolation --no-deps $(abspath $(LOWEST))/source
	@touch $@
