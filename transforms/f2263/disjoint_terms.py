"""F.2263 §5.5 for any network: "some route works" as a sum of products that exclude each other."""

from collections.abc import Iterator, Sequence


def disjoint_terms(routes: Sequence[Sequence[int]]) -> Iterator[dict[int, bool]]:
    """Each term says which links work and which fail. A link that it leaves out may do either.

    The cases are split on a link of the shortest route. If it works, the routes need it no more.
    If it fails, those that use it are lost.
    """
    if not routes:
        return
    if not (shortest := min(routes, key=len)):
        yield {}
        return
    link = shortest[0]
    shortened = [[other for other in route if other != link] for route in routes]
    surviving = [route for route in routes if link not in route]
    for works, remaining in ((True, shortened), (False, surviving)):
        for term in disjoint_terms(remaining):
            yield {link: works, **term}
