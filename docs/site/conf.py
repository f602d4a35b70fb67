"""Sphinx's settings, for `make docs`.

The source folder is the whole repository, so that a link between pages works the same here as on
GitHub. The pages hold nothing that is for Sphinx alone; the hooks below add that as they are read.
"""

import re
import shutil
from pathlib import Path

from pygments.lexers.special import TextLexer

import umbral

ROOT = Path(__file__).parents[2]
# The sidebar. A page of docs/ that is not named here goes at the end of the first part.
CONTENTS = {
    "Guide": [
        "docs/install",
        "docs/tutorial",
        "examples/tour",
        "docs/conventions",
        "docs/closed-forms",
        "docs/exports",
        "docs/long-runs",
    ],
    "Reference": [
        "docs/commands",
        "docs/patterns",
        "docs/gaps",
        "docs/file-format",
        "docs/certificates",
        "docs/library",
        "docs/site/reference",
        "docs/site/examples",
    ],
    "Background": [
        "docs/how-it-works",
        "docs/proofs",
        "docs/counts",
        "docs/performance",
        "CONTRIBUTING",
    ],
}

project = "umbral"
author = "The umbral developers"
release = umbral.__version__
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "examples/tour.ipynb"]
exclude_patterns = ["docs/site/build", "docs/site/templates"]
# In full, since autosummary would look for it in the source folder.
templates_path = [str(ROOT / "docs/site/templates")]
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_dmath_double_inline = True
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
highlight_language = "text"
smartquotes_action = "D"  # dashes only, so that a quoted argument can be copied
nb_execution_mode = "force"
nb_execution_raise_on_error = True
nb_execution_timeout = 300
nb_output_stderr = "remove"

default_role = "py:obj"
toc_object_entries_show_parents = "hide"
autodoc_typehints = "none"
napoleon_google_docstring = False
napoleon_use_ivar = True
# As fields, the names of types become links.
napoleon_use_param = napoleon_use_rtype = napoleon_preprocess_types = True
# `plan` and `Plan` would share a file where names are not told apart by case.
autosummary_filename_map = {"umbral.Plan": "umbral.Plan-class"}

html_theme = "furo"
html_title = f"umbral {release}"
html_static_path = ["style.css"]
html_css_files = ["style.css"]
html_copy_source = html_show_copyright = False


def sidebar():
    named = {page for pages in CONTENTS.values() for page in pages}
    others = sorted({f"docs/{path.stem}" for path in ROOT.glob("docs/*.md")} - named)
    text = ""
    for caption, pages in (CONTENTS | {"Guide": CONTENTS["Guide"] + others}).items():
        present = "\n".join(page for page in pages if any(ROOT.glob(f"{page}.*")))
        text += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{present}\n```\n"
    return text


def example_files():
    text = ""
    for pattern, language in (("*.poset", "text"), ("*.py", "python")):
        for path in sorted((ROOT / "examples").glob(pattern)):
            text += f"\n## {path.name}\n\n```{language}\n{path.read_text('utf-8')}```\n"
    return text


def complete_page(app, name, source):
    # A site has no folders to browse, so a link to examples/ leads to the page that shows them.
    source[0] = re.sub(r"\]\((\.\./)?examples/?\)", "](/docs/site/examples.md)", source[0])
    if name == root_doc:
        source[0] += sidebar()
    elif name == "docs/site/examples":
        source[0] += example_files()


def add_index(app, error):
    if error is None and app.builder.name == "html":
        shutil.copyfile(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app):
    app.add_lexer("poset", TextLexer)
    app.connect("source-read", complete_page)
    app.connect("build-finished", add_index)
