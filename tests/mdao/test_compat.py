import ast
import subprocess
import sys
from pathlib import Path

import openmdao.api as om

import otec_mdao

PROGRAM = """
import sys
import openmdao.api as om
import otec_mdao as otec

otec.build_problem(otec.load_case({}))
print("noisy_reports" in sys.modules)
om.Problem(reports=False)
print("noisy_reports" in sys.modules)
"""


def test_other_packages_reports_are_imported_by_the_users_problem_and_not_by_ours(tmp_path):
    (tmp_path / "noisy_reports.py").write_text("def register():\n    pass\n")
    (info := tmp_path / "noisy-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: noisy\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[openmdao_report]\nnoisy = noisy_reports:register\n")
    ran = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert ran.stdout.split() == ["False", "True"], ran.stderr


def test_no_module_but_compat_uses_or_overrides_a_private_name_of_openmdao():
    stock = [om.Group, om.ExplicitComponent, om.NewtonSolver, om.ScipyOptimizeDriver]
    names = {name for kind in stock for name in dir(kind()) if name[0] == "_" != name[1]}
    found = set()
    for path in Path(otec_mdao.__file__).parent.rglob("*.py"):
        source = path.read_text("utf-8")
        if path.parent.name != "compat" and ("openmdao" in source or "mdao.compat" in source):
            for node in ast.walk(ast.parse(source)):
                name = node.name if isinstance(node, ast.FunctionDef) else getattr(node, "attr", "")
                found |= {(path.name, name)} if name in names else set()
    assert not found
