"""Words that stand under the totals of several reports."""


def overlap_caution(*, has_haps: bool) -> str:
    """HAP is a class of US law, which an Australian reader should not be told of."""
    return f"{'VOC and HAP overlap' if has_haps else 'Total VOC includes its species'}, so do not add them together."
