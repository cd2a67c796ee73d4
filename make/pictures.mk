# Redraws the checked-in pictures of docs/images.

.PHONY: pictures
pictures: library
	PYTHONPATH=tests/model $(PYTHON) -B docs/scripts/draw_tree_to_rank.py docs/images/tree-to-rank.svg
	$(PYTHON) -B docs/scripts/draw_sampled_trees.py $(RELEASE)/$(SHARED) docs/images/sampled-trees.svg
	$(PYTHON) -B docs/scripts/draw_phylogeny_choices.py docs/images/phylogeny-choices.svg
	$(PYTHON) -B docs/scripts/draw_spanning_trees.py docs/images/spanning-trees.svg
	PYTHONPATH=tests/model $(PYTHON) -B docs/scripts/draw_unlabelled_trees.py docs/images/unlabelled-trees.svg
