"""Prints the public names of the package in a folder, with their members and arguments."""

import ast
import sys
from pathlib import Path

nodes = [node for file in Path(sys.argv[1]).glob("*.py") for node in ast.parse(file.read_text()).body]
exported = next(
    ast.literal_eval(node.value)
    for node in nodes
    if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"
)


def show(node, name):
    print("python", name)
    if isinstance(node, ast.FunctionDef):
        for place, argument in enumerate(node.args.args):
            print("python", name, place, argument.arg)
        for argument in node.args.kwonlyargs:
            print("python", name, argument.arg)
    for member in node.body if isinstance(node, ast.ClassDef) else ():
        own = member.target.id if isinstance(member, ast.AnnAssign) else getattr(member, "name", "_")
        if own == "__init__" or not own.startswith("_"):
            show(member, f"{name}.{own}")


for node in nodes:
    if getattr(node, "name", None) in (*exported, "Options", "FileOptions"):
        show(node, node.name)
