"""What is said of data under the 40 hours of ITTC 7.5-02-07-04.6, §3.1 and §4.2."""

UNJUSTIFIED = (
    "Data of under 40 hours cannot pass without a stated justification ('short_data_justification'), such as a "
    "favourable comparison with an extrapolation from 40 hours."
)


def justified(justification: str) -> str:
    return f"The justification given for data of under 40 hours is: {justification.rstrip('.')}."
