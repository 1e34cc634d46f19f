"""Seeded random edits of a plan's content, such as a hand might make."""

import copy


def _places(node, place=()):
    pairs = node.items() if isinstance(node, dict) else enumerate(node)
    for key, value in pairs:
        yield (*place, key), value
        if isinstance(value, dict | list):
            yield from _places(value, (*place, key))


def edited(content, random):
    """A copy of `content` with one edit, which may leave it invalid, and what the edit was."""
    content = copy.deepcopy(content)
    places = list(_places(content))
    place, value = random.choice(places)
    *outer, key = place
    parent = content
    for step in outer:
        parent = parent[step]
    how = random.choice(["remove", "alter", "alter", "borrow", "rename"])
    if how == "remove":
        del parent[key]
    elif how == "borrow":
        alike = [each for other, each in places if other[-1] == key or other[-2:-1] == place[-2:-1]]
        parent[key] = copy.deepcopy(random.choice(alike))
    elif how == "rename" and isinstance(parent, dict):
        renamed = {name + "x" * (name == key): each for name, each in parent.items()}
        parent.clear()
        parent.update(renamed)
    else:
        parent[key] = _altered(value, random)
    return content, (how, place)


def _altered(value, random):
    if isinstance(value, dict):
        return dict(random.sample(list(value.items()), len(value)))
    if isinstance(value, list):
        return random.sample(value, len(value))
    if value in ("true", "false"):
        return "true" if value == "false" else "false"
    try:
        return f"{int(value) + 1}" if value.isdecimal() else f"{float(value) * 0.9:g}"
    except (ValueError, AttributeError):
        return f"{value} x"
