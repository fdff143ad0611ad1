"""Every command, with its module and a line of help, so that running one loads no other and `vva --help` loads none."""

MENU: dict[str, dict[str, tuple[str, str]]] = {
    "Project": {
        "demo": ("projects", "Build a sample project, as far as the panel's vote"),
        "init": ("projects", "Start a project"),
        "load": ("projects", "Apply a definition"),
        "export": ("projects", "Write the definition or the results"),
        "move": ("projects", "Move its database to PostgreSQL, or back to SQLite"),
        "upgrade": ("editions", "Bring it to this vva's format, on a day of your choice"),
    },
    "Evidence": {
        "import": ("data_files", "Import runs or ready results"),
        "inspect": ("data_files", "Show how a data file would be read"),
        "runs": ("runs", "List, show, move, exclude and recover runs and results"),
        "rename": ("corrections", "Give a condition or a channel another name"),
        "undo": ("corrections", "Take back an import, a load or a correction"),
        "analyse": ("analyse", "One analysis of loose files, without a project"),
    },
    "Outcomes": {
        "assess": ("outcomes", "Compute the outcome of every criterion"),
        "status": ("outcomes", "Show where things stand, and who must do what next"),
        "methods": ("editions", "Show the edition of the methods, or adopt the latest"),
        "check": ("outcomes", "Find what is missing or inconsistent"),
        "report": ("outcomes", "Write drafts of the documents"),
        "tui": ("outcomes", "Review and act, in the terminal"),
    },
    "Process": {
        "key": ("keys", "Make, enrol and list the keys that sign"),
        "submit": ("acts", "Freeze and sign a revision of a document"),
        "approve": ("acts", "Approve the revision that is in review"),
        "return": ("acts", "Return it, with comments"),
        "review": ("acts", "Record an in-progress review"),
        "comment": ("acts", "Comment, or raise an action item"),
        "resolve": ("acts", "Close a comment or an action item"),
        "vote": ("acts", "Cast a signed ballot"),
        "confirm": ("acts", "Confirm the recommendation that the panel carried"),
        "decide": ("acts", "Accredit, deny, or ask for more"),
        "revoke": ("acts", "End an accreditation"),
    },
    "Record": {
        "documents": ("history", "List the issued revisions"),
        "comments": ("history", "List comments and action items"),
        "log": ("history", "Show every change"),
        "diff": ("history", "Show what changed since approval, or between revisions"),
        "verify": ("verifying", "Check the whole record, and compute it again"),
        "package": ("verifying", "Write one archive, to hand over or keep"),
        "covers": ("verifying", "Say whether a use is inside a standing accreditation"),
        "selfcheck": ("verifying", "Test vva itself, and write a qualification report"),
    },
}
MODULES = {name: module for commands in MENU.values() for name, (module, _) in commands.items()}
# These have commands of their own.
GROUPS = ("runs", "analyse", "key")


def overview() -> str:
    lines = ["Usage: vva COMMAND [OPTIONS]\n", "Verification, validation and accreditation of ship-motion simulations."]
    for heading, commands in MENU.items():
        lines += ["", f"{heading}:", *(f"  {name:<11}{text}" for name, (_, text) in commands.items())]
    lines += ["", "Start with 'vva demo --out demo'. See also 'vva COMMAND --help' and 'vva --version'."]
    return "\n".join(lines)
