# The outline of the four documents. Sections and appendices follow Table 1 of Reed and Zuzick (2015), which gives
# those of MIL-STD-3022. The subsections have not been checked against that standard.
#
# A section has a title and any of:
#   narrative  the key, under `narrative:` in the definition, of text that people write
#   template   a file in sections/, for what is computed from the record
#   encloses   another document, which is bound in at this place
#   tables     the name under which checks send tables here; an appendix that receives none is left out
#   when       advice or domain: it is left out unless the results have that
#   sections   its subsections
# A document or a prompt in a project's own templates/outline.yaml takes the place of the one of that name here,
# and `amend` there changes single sections: see docs/documents.md.

prompts:
  intended_use: the problem, and the decisions that will rest on the simulation
  overview: the simulation in a paragraph
  application: how the simulation will be run, and how its output will be used
  accreditation_scope: what the accreditation covers, and what it leaves out
  vv_scope: what verification and validation cover, and what they leave out
  assumptions: what the simulation and its data take for granted
  capabilities: what the simulation can do
  limitations: what the simulation cannot do
  risks: what could go wrong in relying on the simulation, and the impact
  information_needs: what the panel must know in order to decide
  collection_plan: who supplies that information, how and when
  assessment_plan: how the panel will weigh it
  accreditation_issues: open issues that could affect the accreditation
  information_used: what the panel had before it
  information_collection: how that was gathered, and any departure from the plan
  assessment: the panel's own view of the results
  accreditation_recommendations: the panel's further advice and conditions
  vv_tasks: the tasks, and who does each
  data_vv: how input and model-test data will be checked
  conceptual_validation: how the theory will be judged fit for the use
  design_verification: how the design will be checked against the theory
  implementation_verification: how the code will be checked against the design
  results_validation: how simulations will be compared with model tests
  vv_reporting: how progress and findings will be reported
  vv_issues: open issues that could affect the V&V
  data_vv_findings: what the checks on the data found
  conceptual_validation_findings: what the review of the theory found
  design_verification_findings: what the review of the design found
  implementation_verification_findings: what the checks on the code found
  results_validation_findings: the proponent's reading of the results
  vv_reporting_findings: what was reported, and to whom
  vv_recommendations: what should be done next, and the issues left open
  accreditation_planned_resources: the people, time and money planned for the accreditation
  accreditation_planned_milestones: the planned dates of the accreditation
  accreditation_actual_resources: the people, time and money that the accreditation took
  accreditation_actual_milestones: the dates that the accreditation met
  vv_planned_resources: the people, time and money planned for the V&V
  vv_planned_milestones: the planned dates of the V&V
  vv_actual_resources: the people, time and money that the V&V took
  vv_actual_milestones: the dates that the V&V met
  accreditation_lessons: what the next accreditation should do differently
  vv_lessons: what the next V&V should do differently
  description: the theory and numerical methods of the simulation
  development: who built the simulation, and how it is structured
  use_history: where the simulation has been used and accredited before
  data: the input that the simulation needs, and its output
  configuration_management: how versions are identified and changes controlled
  basis_of_comparison: the model, facility and instruments behind the test data
  references: the documents cited
  glossary: the project's own terms
  accreditation_programmatics: the funding and administration of the accreditation
  vv_programmatics: the funding and administration of the V&V
  distribution: who receives the documents
  test_information: how the model tests and simulations were run

shared:
  - &intended_use {title: Intended Use, narrative: intended_use, template: intended_uses}
  - &overview {title: M&S Overview, narrative: overview}
  - &application {title: M&S Application, narrative: application}
  - &scope {title: Accreditation Scope, narrative: accreditation_scope}
  - &problem
    title: Problem Statement
    sections: [*intended_use, *overview, *application, *scope]
  - &vv_problem
    title: Problem Statement
    sections: [*intended_use, *overview, *application, *scope, {title: V&V Scope, narrative: vv_scope}]
  - &requirements
    title: M&S Requirements and Acceptability Criteria
    sections:
      - {title: Requirements Flow-Down, template: flow_down}
      - {title: Methods and Limits, template: methods}
      - {title: Tailoring, template: tailoring}
  - &reported_requirements
    title: M&S Requirements and Acceptability Criteria
    sections:
      - {title: Requirements Flow-Down, template: flow_down}
      - {title: Methods and Limits, template: methods}
      - {title: Tailoring, template: tailoring}
      - {title: Changes Since Approval, template: changed_criteria}
  - &assumptions
    title: M&S Assumptions, Capabilities, Limitations & Risks/Impacts
    sections:
      - {title: Assumptions, narrative: assumptions}
      - {title: Capabilities, narrative: capabilities}
      - {title: Limitations, narrative: limitations}
      - {title: Risks and Impacts, narrative: risks}
  - &participants
    title: Key Participants
    sections:
      - {title: Accreditation Participants, template: accreditation_participants}
      - {title: V&V Participants, template: vv_participants}
      - {title: Other Participants, template: other_participants}
  - &description
    title: M&S Description
    sections:
      - {title: Overview, narrative: description}
      - {title: Development and Structure, narrative: development}
      - {title: Capabilities and Limitations, template: see_capabilities}
      - {title: Use History, narrative: use_history}
      - {title: Data, narrative: data}
      - {title: Configuration Management, narrative: configuration_management}
  - &traceability {title: M&S Requirements Traceability Matrix, template: traceability}
  - &basis {title: Basis of Comparison, narrative: basis_of_comparison, template: basis}
  - &references {title: References, narrative: references, template: references}
  - &acronyms {title: Acronyms, template: acronyms}
  - &glossary {title: Glossary, narrative: glossary, template: glossary}
  - &accreditation_programmatics {title: Accreditation Programmatics, narrative: accreditation_programmatics}
  - &vv_programmatics {title: V&V Programmatics, narrative: vv_programmatics}
  - &methods {title: Methods, template: methods_in_full}
  - &firmness {title: How Firm the Outcomes Are, template: advice, when: advice}
  - &passing {title: Where the Code Passes, template: passing_domain, when: domain}
  - &distribution {title: Distribution List, narrative: distribution}
  - &accreditation_plan {title: Accreditation Plan, encloses: accreditation-plan}

# A document may enclose only one that comes before it. Only a report is given the results.
documents:
  - name: accreditation-plan
    title: Accreditation Plan
    summary: summary_of_plan
    purpose: sets the criteria by which the simulation will be judged, and says how that judgement will be made
    sections:
      - *problem
      - *requirements
      - *assumptions
      - title: Accreditation Methodology
        sections:
          - {title: Information Needs, narrative: information_needs}
          - {title: Collection Plan, narrative: collection_plan}
          - {title: Assessment Plan, narrative: assessment_plan, template: decision_rules}
      - {title: Accreditation Issues, narrative: accreditation_issues}
      - *participants
      - title: Planned Accreditation Resources
        sections:
          - {title: Resources, narrative: accreditation_planned_resources}
          - {title: Milestones and Timeline, narrative: accreditation_planned_milestones}
    appendices:
      [*description, *traceability, *basis, *references, *acronyms, *glossary, *accreditation_programmatics,
       *distribution, *methods]

  - name: vv-plan
    title: V&V Plan
    summary: summary_of_plan
    purpose: says what verification and validation will be done to supply the evidence for accreditation
    sections:
      - *vv_problem
      - *requirements
      - *assumptions
      - title: V&V Methodology
        narrative: vv_tasks
        sections:
          - {title: Data V&V, narrative: data_vv}
          - {title: Conceptual Model Validation, narrative: conceptual_validation}
          - {title: Design Verification, narrative: design_verification}
          - {title: Implementation Verification, narrative: implementation_verification}
          - {title: Results Validation, narrative: results_validation}
          - {title: Reporting, narrative: vv_reporting}
      - {title: V&V Issues, narrative: vv_issues}
      - *participants
      - title: Planned V&V Resources
        sections:
          - {title: Resources, narrative: vv_planned_resources}
          - {title: Milestones and Timeline, narrative: vv_planned_milestones}
    appendices:
      [*description, *traceability, *basis, *references, *acronyms, *glossary, *vv_programmatics, *distribution,
       *accreditation_plan, *methods]

  - name: vv-report
    title: V&V Report
    report: true
    summary: summary_of_recommendations
    purpose: gives the results of verification and validation
    sections:
      - *vv_problem
      - *reported_requirements
      - *assumptions
      - title: V&V Task Analysis
        sections:
          - {title: Data V&V, narrative: data_vv_findings}
          - {title: Conceptual Model Validation, narrative: conceptual_validation_findings}
          - {title: Design Verification, narrative: design_verification_findings}
          - {title: Implementation Verification, narrative: implementation_verification_findings}
          - {title: Results Validation, narrative: results_validation_findings, template: results}
          - {title: Reporting, narrative: vv_reporting_findings, template: reviews}
      - title: V&V Recommendations
        narrative: vv_recommendations
        template: open_criteria
        sections: [*firmness, *passing]
      - *participants
      - title: Actual V&V Resources Expended
        sections:
          - {title: Resources, narrative: vv_actual_resources}
          - {title: Milestones and Timeline, narrative: vv_actual_milestones}
      - {title: V&V Lessons Learned, narrative: vv_lessons}
    appendices:
      - *description
      - *traceability
      - *basis
      - *references
      - *acronyms
      - *glossary
      - *vv_programmatics
      - *distribution
      - {title: V&V Plan, encloses: vv-plan}
      - title: Test Information
        narrative: test_information
        sections:
          - {title: Data Used, template: data_used}
          - {title: Repairs and Exclusions, template: repairs}
          - {title: Results in Detail, template: results_in_detail}
      - {title: Manoeuvring Model, tables: manoeuvring}
      - *methods

  - name: accreditation-report
    title: Accreditation Report
    report: true
    summary: summary_of_recommendations
    purpose: weighs the results against the criteria, and proposes a recommendation for each intended use
    sections:
      - *problem
      - *reported_requirements
      - *assumptions
      - title: Accreditation Assessment
        sections:
          - {title: Information Used, narrative: information_used}
          - {title: Information Collection, narrative: information_collection, template: exclusions}
          - {title: Assessment, narrative: assessment, template: assessment}
          - {title: Comments and Action Items, template: comments}
      - title: Accreditation Recommendations
        narrative: accreditation_recommendations
        template: recommendations
        sections: [*passing, *firmness]
      - *participants
      - title: Actual Accreditation Resources Expended
        sections:
          - {title: Resources, narrative: accreditation_actual_resources}
          - {title: Milestones and Timeline, narrative: accreditation_actual_milestones}
      - {title: Accreditation Lessons Learned, narrative: accreditation_lessons}
    appendices:
      [*description, *traceability, *basis, *references, *acronyms, *glossary, *accreditation_programmatics,
       *distribution, *accreditation_plan, {title: V&V Report, encloses: vv-report}, *methods]

  # Letters and forms have no title page and no contents, and are written only when they are asked for.
  - name: designation-request
    title: Designation Request
    letter: true
    to: Accreditation Authority
    purpose: asks that the simulation be designated for verification, validation and accreditation
    sections:
      - {title: The Simulation, narrative: overview, template: simulation}
      - *intended_use
      - *application
      - {title: Use History, narrative: use_history}
      - {title: Resources, narrative: accreditation_planned_resources}

  - name: configuration-management-plan
    title: Configuration Management Plan
    letter: true
    to: Those who review and accredit the simulation
    purpose: says how versions of the simulation are identified, and how changes to it are controlled
    sections:
      - {title: What Is Controlled, narrative: development, template: simulation}
      - {title: Identification and Control of Changes, narrative: configuration_management}
      - {title: Effect of a Change on Accreditation, template: effect_of_change}
      - {title: Responsibilities, template: vv_participants}

  - name: recommendation-letter
    title: Recommendation Letter
    letter: true
    report: true
    to: Accreditation Authority
    purpose: gives the recommendation of the Accreditation Review Panel on each intended use
    sections:
      - {title: Recommendations, template: confirmed}
      - {title: Changes Since Approval, template: changed_criteria}
      - &letter_assumptions {title: Assumptions, narrative: assumptions}
      - &letter_limitations {title: Limitations, narrative: limitations}
      - &relied_on {title: Documents Relied On, template: relied_on}

  - name: decision-letter
    title: Decision Letter
    letter: true
    to: M&S Proponent and Accreditation Review Panel
    purpose: states every decision of the Accreditation Authority that is now in force, the latest first
    sections:
      - {title: Decisions, template: decisions}
      - {title: Validity, template: effect_of_change}
      - *letter_assumptions
      - *letter_limitations
      - *relied_on
