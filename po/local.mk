# po/Makefile extracts and installs. These rules serve the build tree and the maintainer.

all-local:
	@for language in `cat $(srcdir)/po/LINGUAS`; do \
	  folder=po/locale/$$language/LC_MESSAGES; $(MKDIR_P) $$folder && \
	  $(GMSGFMT) -o $$folder/$(PACKAGE).mo $(srcdir)/po/$$language.po || exit 1; \
	done

clean-local:
	rm -rf po/locale

update-translations:
	cd $(top_srcdir) && tests/catalogues-test --sources > po/POTFILES.in
	./config.status po/Makefile.in po-directories
	$(MAKE) -C po update-po

.PHONY: update-translations
