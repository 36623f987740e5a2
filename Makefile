# Needs Python 3.11 or later, pip and make. pip fetches uv into .tools/, and uv builds .venv/ from
# uv.lock. `make book` also needs npm. To use an environment that is already active: make RUN= test

PYTHON ?= $(firstword $(shell command -v python3 python) python3)
UV := .tools/bin/uv
RUN = $(UV) run --frozen --all-extras
TOOLS = $(if $(RUN),$(UV))
# Jupyter drops a message over 10 MB without a word, and the explorer could not answer the upload.
UPLOADS := '--ServerApp.tornado_settings={"websocket_max_message_size":500000000}'
NPM_FILES := scripts/theme/node_modules/.package-lock.json

# Without cached bytecode, each of a hundred kernels would compile SciPy and matplotlib again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo lab book export outputs format lock test guards lint notebooks pytest clean

help:  ## list the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile

demo: $(TOOLS)  ## solve a real backbone network and print its certificate
	@$(if $(RUN),$(UV) run --frozen --no-dev --extra demo) python scripts/demo.py

lab: $(TOOLS)  ## open the book in JupyterLab
	$(RUN) jupyter lab nbs/index.ipynb --notebook-dir=. $(UPLOADS) $(if $(filter 0,$(shell id -u)),--allow-root)

book: $(TOOLS) $(NPM_FILES)  ## build the book as static HTML in _site/
	$(RUN) python scripts/book.py

export: $(TOOLS)  ## regenerate vcss2/ from nbs/
	$(RUN) nbdev-export

outputs: export  ## run the notebooks and store their outputs (one only: NBS=path)
	$(RUN) python scripts/notebooks.py --save $(NBS)
	$(RUN) python scripts/picture.py

format: $(TOOLS)  ## sort imports, format notebooks, tests and scripts, and export
	$(RUN) ruff check --select I --fix
	$(RUN) ruff format
	$(RUN) nbdev-export

lock: $(UV)  ## bring uv.lock up to date with pyproject.toml
	$(UV) lock

test: guards lint notebooks pytest  ## all four of the checks below

guards: $(TOOLS)  ## catch a stale export, and the faults that nbdev lets pass
	$(RUN) python scripts/guards.py

lint: $(TOOLS)  ## ruff and mypy --strict
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy --strict

notebooks: $(TOOLS)  ## run the notebooks, storing nothing (one only: NBS=path)
	$(RUN) python scripts/notebooks.py $(NBS)

pytest: $(TOOLS)  ## run tests/, which must take every branch of the lemma modules
	$(RUN) pytest --numprocesses auto --maxprocesses 4 --cov

clean:  ## remove the environments, the caches and the built book
	rm -rf .tools .venv .coverage .mypy_cache .pytest_cache .ruff_cache _site scripts/theme/node_modules

$(UV):
	$(PYTHON) -m pip install --quiet --upgrade --target .tools uv==0.13.15

$(NPM_FILES): scripts/theme/package-lock.json
	npm ci --prefix scripts/theme --no-audit --no-fund
