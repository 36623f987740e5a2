# The book's contents. `make book` reads the sidebar from here and needs no Quarto.
# `quarto render` should build the same site, but that route is untested.
project:
  type: website
  output-dir: _site
  render: ["nbs/**/*.ipynb", "docs/*.md", "README.md"]

website:
  title: vcss2
  description: A paper that runs
  page-navigation: true
  sidebar:
    collapse-level: 1
    contents:
      - nbs/index.ipynb
      - section: Vocabulary
        contents: nbs/01_core/*.ipynb
      - section: Pictures and examples
        contents: nbs/02_view/*.ipynb
      - section: Exact answers
        contents: nbs/03_exact/*.ipynb
      - section: The reduction
        contents: nbs/04_reduction/*.ipynb
      - section: The initial cover
        contents: nbs/05_initial/*.ipynb
      - section: Small components
        contents: nbs/06_small/*.ipynb
      - section: Finishing
        contents: nbs/07_finish/*.ipynb
      - section: The theorem
        contents: nbs/08_solver/*.ipynb
      - section: Polishing
        contents: nbs/09_polish/*.ipynb
      - section: The library
        contents: nbs/10_library/*.ipynb
      - section: Tools
        contents: nbs/11_tools/*.ipynb
      - section: Errata and experiments
        contents: nbs/1*.ipynb
      - section: Manual
        contents:
          - README.md
          - auto: docs/*.md

execute:
  enabled: false

format:
  html:
    toc: true
