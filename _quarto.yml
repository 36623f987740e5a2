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
    collapse-level: 2
    contents:
      - nbs/index.ipynb
      - section: The proof
        contents:
          - section: Vocabulary
            contents: nbs/01_core/0[!3]_*.ipynb
          - section: The reduction
            contents: nbs/04_reduction/0[1-3]_*.ipynb
          - section: The initial cover
            contents:
              - nbs/05_initial/0[!35]_*.ipynb
              - nbs/05_initial/[1-9]*.ipynb
          - section: Small components
            contents: nbs/06_small/*.ipynb
          - section: Finishing
            contents: nbs/07_finish/*.ipynb
          - section: The theorem
            contents:
              - nbs/08_solver/*.ipynb
              - nbs/12_errata.ipynb
      - section: In practice
        contents:
          - section: Solving a network
            contents: nbs/10_library/0[3-9]_*.ipynb
          - section: Polishing
            contents: nbs/09_polish/*.ipynb
          - section: Experiments
            contents: nbs/13_experiments.ipynb
          - section: Manual
            contents:
              - README.md
              - auto: docs/*.md
      - section: Machinery
        contents:
          - section: Fast graph algorithms
            contents:
              - nbs/01_core/03_forest.ipynb
              - nbs/04_reduction/0[4-9]_*.ipynb
              - nbs/05_initial/0[35]_*.ipynb
          - section: Exact answers
            contents: nbs/03_exact/*.ipynb
          - section: Pictures and examples
            contents: nbs/02_view/*.ipynb
          - section: Inside the library
            contents: nbs/10_library/0[0-2]_*.ipynb
          - section: Files and commands
            contents: nbs/11_tools/[01]*.ipynb
          - section: The explorer
            contents: nbs/11_tools/[2-9]*.ipynb

execute:
  enabled: false

format:
  html:
    toc: true
