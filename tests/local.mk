# The Python tests are found by name, so that a new file needs no entry here.
PYTHON_TEST_FOLDERS = tests/harness tests/e2e tests/bench
EXTRA_DIST += tests/pytest.ini tests/run-e2e tests/run-fuzzers tests/totals
CLEANFILES += tests/e2e.xml $(FUZZERS)
POPVIEW_UNDER_TEST = POPVIEW='$(abs_top_builddir)/popview$(EXEEXT)'

dist-hook: dist-python-tests
dist-python-tests:
	for folder in $(PYTHON_TEST_FOLDERS); do \
	  $(MKDIR_P) "$(distdir)/$$folder" && \
	  cp -p "$(srcdir)/$$folder"/*.py "$(distdir)/$$folder" || exit 1; \
	done

# E2E holds arguments for pytest, such as E2E='-k reconnect'.
check-local: check-TESTS
	@rm -f tests/e2e.xml; \
	$(POPVIEW_UNDER_TEST) $(srcdir)/tests/run-e2e -n "$${POPVIEW_TEST_JOBS:-4}" \
	  --junitxml=tests/e2e.xml $(srcdir)/tests/e2e $(E2E); status=$$?; \
	$(srcdir)/tests/totals tests/e2e.xml $(TEST_LOGS) && exit $$status

installcheck-local:
	POPVIEW='$(bindir)/popview$(EXEEXT)' $(srcdir)/tests/run-e2e $(srcdir)/tests/e2e/check_installed.py

FUZZ_SECONDS = 60
fuzz: $(FUZZERS)
	@$(srcdir)/tests/run-fuzzers $(FUZZ_SECONDS) $(FUZZERS)

# BENCH holds arguments for the benchmark; BENCH=--help lists them.
bench: all
	@$(POPVIEW_UNDER_TEST) PYTHONPATH=$(srcdir)/tests $${PYTHON:-/usr/bin/python3} -B -m bench $(BENCH)

.PHONY: dist-python-tests fuzz bench

TESTS += tests/catalogues-test
EXTRA_DIST += tests/catalogues-test
