project:
  output-dir: _docs

website:
  title: "ctrl-ransac-nb"
  site-url: "/"
  description: ""
  repo-branch: main
  repo-url: ""

format-links:
  - html
  - format: commonmark
    text: Markdown
