"""What link runs and appraisals have in common: each is stored under a name, with a record of its inputs."""

from tcm.db.schema.spec import Field, TableSpec, text

INPUT_KINDS = ("scenario", "policy", "data_set", "databook")


def inputs_table(record: TableSpec, noun: str) -> TableSpec:
    """It has no foreign keys to the inputs, because a result outlives them and is then stale."""
    (key,) = record.key_names
    return TableSpec(
        f"{record.name}_input",
        f"The inputs that each {noun} read. It is stale while any of their fingerprints would now be different.",
        (Field(key, f"Stored {noun}", kind="text", references=key),),
        (),
        (text("kind", "Kind of input", INPUT_KINDS), text("name", "Its name")),
        (
            text("region", "For a scenario, the region whose rows were read", nullable=True),
            text("fingerprint", "Hash of its rows or measures, as they were read"),
        ),
    )
