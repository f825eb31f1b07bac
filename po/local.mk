LIST_TRANSLATABLE = cd $(top_srcdir) && grep -rlE --include='*.c' '\<[NP]?_\(' src ui | LC_ALL=C sort

update-translations:
	$(LIST_TRANSLATABLE) > po/POTFILES.in
	./config.status po/Makefile.in po-directories
	$(MAKE) -C po update-po

.PHONY: update-translations
