# The site. The build copies this beside the notebooks, so paths are relative to nbs/.
project:
  type: website
  output-dir: _docs

format:
  html:
    theme: cosmo
    css: styles.css
    html-math-method: katex
    toc: true
    code-overflow: wrap
    grid:
      sidebar-width: 270px
      body-width: 1000px
      margin-width: 190px

website:
  title: ctrl-ransac-nb
  search: true
  page-navigation: true
  sidebar:
    style: docked
    search: true
    collapse-level: 2
    contents:
      - text: Home
        href: index.ipynb
      - section: Course
        contents:
          - 00_primer.ipynb
          - 01_ransac.ipynb
          - 02_test_statistic.ipynb
          - 03_intervals.ipynb
          - 04_truncated_normal.ipynb
          - 05_line_parametrisation.ipynb
          - 06_quadratic_regions.ipynb
          - 07_recursion.ipynb
          - 08_union_over_models.ipynb
          - 09_tie_breaking.ipynb
          - 10_your_own_test.ipynb
          - 11_certificate.ipynb
          - 12_gap_test.ipynb
          - 13_new_rows.ipynb
          - symbols.ipynb
          - bibliography.ipynb
          - guide/teaching.ipynb
          - section: Beyond the paper
            contents:
              - engine/sweep.ipynb
              - engine/screening.ipynb
              - engine/confidence.ipynb
              - engine/selective_t.ipynb
              - engine/arcs.ipynb
              - engine/scale.ipynb
              - certificate/start.ipynb
              - certificate/path.ipynb
              - certificate/bound.ipynb
              - certificate/ties.ipynb
              - certificate/search.ipynb
              - scikit/moving_threshold.ipynb
              - scikit/sklearn_rule.ipynb
              - scikit/replay.ipynb
              - scikit/frozen.ipynb
      - section: Guide
        contents:
          - guide/quick_start.ipynb
          - guide/your_table.ipynb
          - guide/result.ipynb
          - guide/guarantees.ipynb
          - guide/model.ipynb
          - guide/daily_check.ipynb
          - guide/settings.ipynb
          - guide/command_line.ipynb
          - guide/files.ipynb
          - guide/scikit_learn.ipynb
          - guide/performance.ipynb
          - guide/running.ipynb
      - section: Experiments
        contents:
          - studies/real_tables_results.ipynb
          - studies/certificate_results.ipynb
          - studies/checks_results.ipynb
          - studies/paper_results.ipynb
          - studies/robustness_results.ipynb
          - studies/real_data_results.ipynb
          - studies/calibration_results.ipynb
          - studies/alternatives_results.ipynb
          - section: How they are run
            contents:
              - studies/generators.ipynb
              - studies/baselines.ipynb
              - studies/paper.ipynb
              - studies/practice.ipynb
              - studies/certificate.ipynb
              - studies/corpus.ipynb
              - studies/real_tables.ipynb
              - studies/runner.ipynb
              - studies/charts.ipynb
      - section: Reference
        contents:
          - reference.ipynb
          - section: Evidence
            contents:
              - evidence/reference_cases.ipynb
              - evidence/properties.ipynb
              - evidence/certificate.ipynb
              - evidence/verdict.ipynb
              - evidence/weights.ipynb
              - evidence/awkward_input.ipynb
              - evidence/screening.ipynb
              - evidence/audit.ipynb
          - section: Engine source
            contents:
              - engine/design.ipynb
              - engine/subsets.ipynb
              - engine/detection.ipynb
              - engine/contrasts.ipynb
              - engine/cells.ipynb
              - engine/pieces.ipynb
              - engine/inference.ipynb
              - engine/methods.ipynb
              - engine/multiplicity.ipynb
              - engine/parallel.ipynb
          - section: Interface source
            contents:
              - api/package.ipynb
              - api/verdict.ipynb
              - api/batch.ipynb
              - api/certificate.ipynb
              - api/core.ipynb
              - api/assembly.ipynb
              - api/result.ipynb
              - api/datasets.ipynb
              - messages.ipynb
              - scikit/version.ipynb
              - scikit/estimator.ipynb
              - scikit/audit.ipynb
          - section: Reader source
            contents:
              - tables/reading.ipynb
              - tables/sheet.ipynb
              - tables/text.ipynb
              - tables/workbooks.ipynb
              - tables/header.ipynb
              - tables/summaries.ipynb
              - tables/columns.ipynb
              - tables/numbers.ipynb
              - tables/dates.ipynb
              - tables/cells.ipynb
              - tables/names.ipynb
              - tables/limits.ipynb
          - section: Model source
            contents:
              - model/data.ipynb
              - model/frames.ipynb
              - model/variables.ipynb
              - model/features.ipynb
              - model/notation.ipynb
              - model/formulas.ipynb
              - model/new_rows.ipynb
              - model/options.ipynb
              - model/noise.ipynb
              - model/trials.ipynb
          - section: Verdict source
            contents:
              - flexible/inputs.ipynb
              - flexible/basis.ipynb
              - flexible/ridge.ipynb
              - flexible/smoother.ipynb
              - flexible/scores.ipynb
              - flexible/gaps.ipynb
              - flexible/rules.ipynb
              - flexible/verdict.ipynb
              - flexible/novelty.ipynb
          - section: Checks source
            contents:
              - checks/rest.ipynb
              - checks/linear.ipynb
              - checks/moments.ipynb
              - checks/remedies.ipynb
              - checks/skew.ipynb
          - section: Report source
            contents:
              - report/listing.ipynb
              - report/judgement.ipynb
              - report/account.ipynb
              - report/summary.ipynb
              - report/page.ipynb
          - section: Command source
            contents:
              - cli/command.ipynb
              - cli/run.ipynb
              - cli/table.ipynb
              - cli/analysis.ipynb
              - cli/pooling.ipynb
              - cli/reference.ipynb
              - cli/output.ipynb
              - cli/files.ipynb
              - cli/page.ipynb
              - cli/upload.ipynb
          - section: Plot source
            contents:
              - viz/style.ipynb
              - viz/plots.ipynb
              - viz/example.ipynb
              - viz/frames.ipynb
              - viz/lessons.ipynb
              - viz/exhibits.ipynb
              - viz/widgets.ipynb
