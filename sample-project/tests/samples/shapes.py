from dataclasses import dataclass

type Pair[T] = tuple[T, T]


@dataclass
class Circle[Unit: (int, float) = float]:
    centre: Pair[Unit]
    radius: Unit


class Polygon:
    def __init__(self, /, *corners, **style):
        self.first, *self.rest = corners


def describe(shape):
    match shape:
        case Circle((0, 0), radius=radius) if (area := 3.14 * radius**2) > 1:
            return f"{area = :.{2}f} {f"{radius!r}"} {{large}}"
        case Polygon(rest=[_, _]) | {"corners": 3, **_rest}:
            return "a triangle"
        case _:
            match = type = case = 0
            return match[type:case]


async def save(shapes):
    try:
        with (
            open("shapes.txt", "w") as file,
            open("log.txt", "w") as log,
        ):
            print(*[describe(shape) async for shape in shapes], file=file or log)
    except* OSError:
        raise
