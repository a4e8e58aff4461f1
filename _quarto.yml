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
          - 14_any_selection.ipynb
          - 15_polyhedral_lemma.ipynb
          - 16_winners_curse.ipynb
          - 17_splitting_and_carving.ipynb
          - 18_change_points.ipynb
          - 19_clusters.ipynb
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
          - guide/scan.ipynb
          - guide/series.ipynb
          - guide/result.ipynb
          - guide/guarantees.ipynb
          - guide/model.ipynb
          - guide/daily_check.ipynb
          - guide/settings.ipynb
          - guide/any_algorithm.ipynb
          - guide/command_line.ipynb
          - guide/files.ipynb
          - guide/scikit_learn.ipynb
          - guide/performance.ipynb
          - guide/running.ipynb
      - section: Experiments
        contents:
          - studies/real_tables_results.ipynb
          - studies/series_results.ipynb
          - studies/scans_results.ipynb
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
              - studies/series.ipynb
              - studies/scans.ipynb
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
          - section: Base source
            contents:
              - messages.ipynb
              - base/progress.ipynb
              - base/blocks.ipynb
              - base/limits.ipynb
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
          - section: Interface source
            contents:
              - api/package.ipynb
              - api/verdict.ipynb
              - api/analysis.ipynb
              - api/parts.ipynb
              - api/history.ipynb
              - api/batch.ipynb
              - api/certificate.ipynb
              - api/core.ipynb
              - api/result.ipynb
              - api/datasets.ipynb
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
              - tables/originals.ipynb
              - tables/writing.ipynb
              - tables/results.ipynb
          - section: Model source
            contents:
              - model/data.ipynb
              - model/frames.ipynb
              - model/times.ipynb
              - model/variables.ipynb
              - model/features.ipynb
              - model/notation.ipynb
              - model/formulas.ipynb
              - model/new_rows.ipynb
              - model/groups.ipynb
              - model/gaps.ipynb
              - model/options.ipynb
              - model/noise.ipynb
          - section: Verdict source
            contents:
              - flexible/inputs.ipynb
              - flexible/wild.ipynb
              - flexible/filling.ipynb
              - flexible/basis.ipynb
              - flexible/ridge.ipynb
              - flexible/smoother.ipynb
              - flexible/scores.ipynb
              - flexible/gaps.ipynb
              - flexible/rules.ipynb
              - flexible/piles.ipynb
              - flexible/suspects.ipynb
              - flexible/verdict.ipynb
              - flexible/alone.ipynb
              - flexible/novelty.ipynb
          - section: Series source
            contents:
              - series/order.ipynb
              - series/neighbours.ipynb
              - series/cycles.ipynb
              - series/contrasts.ipynb
              - series/events.ipynb
              - series/sifting.ipynb
              - series/verdict.ipynb
              - series/new_rows.ipynb
          - section: Scan source
            contents:
              - scan/table.ipynb
              - scan/steps.ipynb
              - scan/grid.ipynb
              - scan/codes.ipynb
              - scan/related.ipynb
              - scan/fits.ipynb
              - scan/blame.ipynb
              - scan/words.ipynb
              - scan/listing.ipynb
          - section: Tracer source
            contents:
              - trace/test.ipynb
              - trace/selection.ipynb
              - trace/walk.ipynb
              - trace/stretch.ipynb
              - trace/arrays.ipynb
              - trace/operations.ipynb
          - section: Checks source
            contents:
              - checks/rest.ipynb
              - checks/linear.ipynb
              - checks/moments.ipynb
              - checks/remedies.ipynb
              - checks/skew.ipynb
          - section: Report source
            contents:
              - report/findings.ipynb
              - report/words.ipynb
              - report/drawing.ipynb
              - report/view.ipynb
              - report/events.ipynb
              - report/cells.ipynb
              - report/judgement.ipynb
              - report/summary.ipynb
              - report/page.ipynb
          - section: Command source
            contents:
              - cli/command.ipynb
              - cli/run.ipynb
              - cli/table.ipynb
              - cli/outcome.ipynb
              - cli/reference.ipynb
              - cli/output.ipynb
              - cli/files.ipynb
              - cli/page.ipynb
              - cli/scan.ipynb
              - cli/upload.ipynb
          - section: Plot source
            contents:
              - viz/style.ipynb
              - viz/plots.ipynb
              - viz/example.ipynb
              - viz/lessons.ipynb
              - viz/field.ipynb
              - viz/exhibits.ipynb
              - viz/widgets.ipynb
