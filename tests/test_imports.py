"""No module imports itself by way of others, even inside a function."""

from graphlib import TopologicalSorter

import grimp


def test_there_are_no_import_circles():
    modules = grimp.build_graph("skywave", cache_dir=None)
    imports = {name: modules.find_modules_directly_imported_by(name) for name in modules.modules}
    assert "skywave.warehouse.manifest" in imports["skywave.warehouse.store"]
    TopologicalSorter(imports).prepare()  # Its error names the circle.
