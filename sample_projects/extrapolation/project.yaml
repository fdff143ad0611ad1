# A notional project: the ship, the organisations and all data are synthetic. campaign.yaml generates the runs.
name: Extrapolation of large roll and capsize rates
synthetic: true

simulation: {name: Reference roll model, version: "1.0", developer: Notional proponent}
vessel: {name: Notional ship 150, type: Tender monohull, length_m: 150, draught_m: 5.5, angle_of_maximum_gz_deg: 26}

documents:
  programme: Sample accreditation
  version: "1"
  preparer: Simulation lead of the notional proponent
  sponsor: Notional Flag Administration
  distribution_statement: Unlimited. This is a sample, and supports no decision about a real ship.

channels:
  - {name: roll, unit: deg, physical_limit: 40, description: Roll angle}

conditions:
  - &sea {id: H030, speed_kn: 6, heading_deg: 30, wave_height_m: 9.5, modal_period_s: 15}
  - {<<: *sea, id: H045, heading_deg: 45}
  - {<<: *sea, id: H060, heading_deg: 60}
  - {<<: *sea, id: H090, heading_deg: 90}
  - {<<: *sea, id: H120, heading_deg: 120}

intended_uses:
  - id: SIU-1
    statement: Estimate, from 40 hours of simulation, how often roll exceeds a large angle, with an interval that can be relied on.
    failure_mode: Large roll
    vessel_range: &vessels {type: Monohulls with a softening GZ curve, length_m: [140, 160]}
    requirements:
      - id: HLR-1
        text: The model that supplies the true rates has the nonlinear behaviour of a ship.
        details:
          - id: DFR-1.1
            text: The period of free roll lengthens with amplitude as the GZ curve dictates.
            metric: The backbone curve, against the exact period for that GZ curve.
            criterion: &backbone
              id: AC-1.1
              text: The panel accepts the backbone curve.
              check: attachment
              file: backbone.csv
              plot: true
              judgement: pass
              judged_by: &panel the Simulation Control Panel (notional)
              rationale: The two curves lie on each other.
          - id: DFR-1.2
            text: The response to regular waves folds over towards low frequencies.
            metric: Steady roll amplitude as the wave frequency is stepped up and down.
            criterion:
              id: AC-1.2
              text: The panel accepts the response curve.
              check: attachment
              file: response-curve.csv
              plot: true
              judgement: pass
              judged_by: *panel
              rationale: Below resonance there are two steady amplitudes, with a jump between them.
          - id: DFR-1.3
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-1.3, text: The panel accepts the elemental tests., check: panel-vote}
      - id: HLR-2
        text: Extrapolated intervals capture the true rate as often as they claim to.
        details:
          - id: DFR-2.1
            text: Envelope peaks over threshold, with a Pareto tail, is valid at every heading.
            metric: The passing rate of 95% intervals.
            criterion: {id: AC-2.1, text: Tier 2 accepts every heading., check: extrapolation-tiers, method: epot, highest_target: 40}
          - id: DFR-2.2
            text: A generalised Pareto tail, with profile-likelihood intervals, is valid at every heading.
            metric: The passing rate of 95% intervals.
            criterion: {id: AC-2.2, text: Tier 2 accepts every heading., check: extrapolation-tiers, method: gpd, highest_target: 40}

  - id: SIU-2
    statement: Estimate, from 40 hours of simulation, the rate of capsize in beam seas.
    failure_mode: Capsize in beam seas
    vessel_range: *vessels
    conditions: [H090]
    requirements:
      - id: HLR-3
        text: Extrapolated intervals capture the counted rate of capsize as often as they claim to.
        details:
          - id: DFR-3.1
            text: The split-time method is valid in beam seas.
            metric: The passing rate of 95% intervals.
            criterion: {id: AC-3.1, text: Tier 2 accepts the condition., check: extrapolation-tiers, method: split-time}
          - id: DFR-3.2
            text: The model that supplies the counted rate has the nonlinear behaviour of a ship.
            metric: The backbone curve, against the exact period for that GZ curve.
            criterion: {<<: *backbone, id: AC-3.2}
          - id: DFR-3.3
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-3.3, text: The panel accepts the elemental tests., check: panel-vote, about: AC-3.2}

participants:
  - {name: Head of ship safety, role: aa, organisation: Notional Flag Administration, responsibility: Decides on accreditation.}
  - {name: Chief naval architect, role: arp, chair: true, organisation: Notional Flag Administration, responsibility: Leads the review.}
  - {name: Senior statistician, role: scp, chair: true, organisation: Notional institute, responsibility: Guides and approves the V&V.}
  - {name: Simulation lead, role: msp, organisation: Notional proponent, responsibility: Runs the campaign and writes the V&V documents.}

narrative:
  intended_use: |
    A stability failure is too rare to count in a simulation of practical length, so its rate must be extrapolated from
    smaller motions. Before an extrapolation is used on a design, it must be shown to work where the answer is known.

    This project is a sample. The ship, the organisations and the events described are notional, and every run is
    synthetic.
  overview: What is under review is three methods of extrapolation. A fast model of nonlinear roll supplies both their input and the true rates.
  application: A designer would simulate one data set for each condition, and compare the upper limit of the extrapolated rate with the safety standard.
  accreditation_scope: The accreditation covers the statistical methods, in one sea state and at one speed. It says nothing of how well any simulation represents a real ship.
  vv_scope: The V&V covers the qualitative behaviour of the model, and the three tiers of statistical validation.
  assumptions: |
    - The sea is stationary, so that failures are a Poisson process.
    - A method that works on the fast model will work on a fuller simulation with the same kind of nonlinearity.
  capabilities: The methods give a rate of exceedance or of capsize, with an interval, at a level that the data never reach.
  limitations: |
    - A tail fitted to peaks knows nothing of the angle of vanishing stability, and must not be carried beyond it.
    - The split-time method needs a simulation that can be restarted with a changed roll rate.
  risks: An interval that is too narrow would pass an unsafe design. One that is too wide would reject a safe one, or be ignored.
  information_needs: The panel needs the passing rate of each method at each heading, with its bias and the width of its intervals.
  collection_plan: The proponent runs the whole campaign from one seed, and imports it before any extrapolation is made.
  assessment_plan: The panel takes each method in turn, and limits it to the headings at which it is valid.
  accreditation_issues: With one sea state and one speed, tier 3 is only partial.
  information_used: The panel had the V&V Report and the project database.
  information_collection: The campaign was run as planned.
  assessment: A passing rate shows that an interval is honest, not that it is useful. The panel therefore reads it beside the conservative distance.
  accreditation_recommendations: Any accreditation should name the method, the length of a data set, and the headings.
  vv_tasks: The proponent runs the qualitative tests and the campaign. The Simulation Control Panel judges the first and reviews the second.
  data_vv: Every run is screened on import, and ends at a capsize if it has one.
  conceptual_validation: The backbone curve and the response curve must show the effects of the softening GZ curve.
  design_verification: Each estimator is traced to its equation in the ITTC procedure.
  implementation_verification: Each estimator must recover a known tail from random samples, and repeat the final steps of the published examples.
  results_validation: The campaign in each condition is cut into data sets. Each is extrapolated, and compared with the rate counted in the whole.
  vv_reporting: The proponent reports once, in the V&V Report.
  vv_issues: At some headings the ship never reaches the failure angle, so the target there must be lower.
  data_vv_findings: The Test Information appendix gives the exposure in each condition, and the runs that ended in a capsize.
  conceptual_validation_findings: Both curves are shown below, under the first two criteria.
  design_verification_findings: The estimators follow the procedure, with its misprints corrected as the manual of vva describes.
  implementation_verification_findings: These comparisons are part of the automated tests of the code, and are repeated at every change to it.
  results_validation_findings: The passing rates below are those that came out of the campaign. The target is the failure angle, or the highest level with enough events if that is lower.
  vv_reporting_findings: This is the only report.
  vv_recommendations: Repeat the campaign in a second sea state and at a second speed, to complete tier 3.
  accreditation_planned_resources: Five days of the review panel (notional).
  accreditation_planned_milestones: The plan is approved in month 1, and the decision taken in month 4 (notional).
  accreditation_actual_resources: Four days of the review panel (notional).
  accreditation_actual_milestones: The plan was approved in month 1. The decision has not been taken (notional).
  vv_planned_resources: Ten days of the proponent, and one workstation (notional).
  vv_planned_milestones: The campaign ends in month 2, and the report is approved in month 3 (notional).
  vv_actual_resources: Ten days of the proponent, and one workstation (notional).
  vv_actual_milestones: The campaign ended in month 2, and the report was approved in month 3 (notional).
  accreditation_lessons: The target should be agreed before the campaign, because passing rates depend on it.
  vv_lessons: Keeping only the peaks of each run makes a long campaign small enough to hand over.
  description: |
    Roll obeys one equation with linear and quadratic damping and a cubic restoring moment, which vanishes at a finite
    angle, so that the ship can capsize. The sea has a Bretschneider spectrum and does not repeat within a run. Its
    effect depends on heading and speed.
  development: The model and the estimators come with vva, and are written in Python.
  use_history: The model has been used only to make samples and tests.
  data: The input is the ship's natural period, damping and angle of vanishing stability, with the sea, speed and heading. The output is roll.
  configuration_management: The code is under version control, and every run records the version that made it.
  basis_of_comparison: There is no model test. The true value is the rate counted in the whole synthetic campaign.
  references: The coefficients of the synthetic ship, and the seed, are in the file `campaign.yaml` of this sample.
  glossary: |
    - **Backbone curve:** the period of free roll against its amplitude.
    - **GZ curve:** the righting lever against the angle of heel.
    - **Passing rate:** the share of data sets whose interval captures the true rate.
  accreditation_programmatics: The Administration convenes the review panel and keeps its records.
  vv_programmatics: The proponent bears the cost of the V&V.
  distribution: The Accreditation Authority, the members of both panels, and the proponent.
  test_information: Each run starts from rest in a sea of its own, and the run-up is dropped. Only the peaks of its envelope are kept, with the hash of its file.
