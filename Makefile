# Every target does its own set-up, in a local virtual environment.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
KERNELS := $(shell find src/treecenter/_kernels -name '*.py' -o -name '*.pxd')
FUZZ_SECONDS ?= 600

.PHONY: demo test lint checked fuzz bench scaling pictures clean

demo: $(VENV)/.built $(VENV)/.extra-plot $(VENV)/.extra-page
	@$(BIN)/treecenter demo --plot demo.png
	@$(BIN)/treecenter demo --plot demo.html | tail -n 1

test: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-test
	$(BIN)/python -m pytest --numprocesses auto

lint: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The tests on a second build, in which a read out of range raises IndexError.
checked: $(VENV)/.checked $(VENV)/.group-test
	TREECENTER_CHECKED=1 PYTHONPATH=$(abspath $(VENV))/checked $(BIN)/python -m pytest --numprocesses auto tests

fuzz: $(VENV)/.checked $(VENV)/.group-test
	PYTHONPATH=$(abspath $(VENV))/checked $(BIN)/python tests/fuzzing.py $(FUZZ_SECONDS)

bench: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-bench
	@$(BIN)/python benchmarks/run.py $(ONLY)

scaling: $(VENV)/.built $(VENV)/.extra-plot
	@$(BIN)/python benchmarks/scaling.py docs/pictures/scaling.png

pictures: $(VENV)/.built $(VENV)/.extra-all $(VENV)/.group-test
	$(BIN)/python docs/pictures/draw.py

clean:
	rm -rf $(VENV) build src/*.egg-info demo.png demo.html
	find src -name '*.so' -delete

$(VENV)/.ready:
	$(PYTHON) -m venv $(VENV)
	$(PIP) install "pip>=25.1"
	@touch $@

$(VENV)/.built: $(VENV)/.group-build setup.py $(KERNELS)
	@echo "Compiling the kernels, which takes about half a minute."
	$(PIP) install --no-build-isolation --editable .
	@touch $@

$(VENV)/.checked: $(VENV)/.group-build $(VENV)/.extra-all setup.py $(shell find src -name '*.py' -o -name '*.pxd')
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
