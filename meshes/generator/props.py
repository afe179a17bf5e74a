"""Things to stand in a crowd's way. Each has the centre of its base at the origin."""

from solids import Model, at_height, circle


def boulder() -> Model:
    """A leaning rock with a smaller one against it, so that its hull is not its own shape."""
    model = Model()
    # Each ring is its centre, radius and height. Faces are triangles, since the rings twist.
    for rings in (
        [
            ((-0.4, 0.0), 1.3, 0.0),
            ((-0.5, 0.1), 1.6, 0.8),
            ((-0.7, 0.0), 1.2, 1.8),
            ((-0.8, -0.1), 0.5, 2.3),
        ],
        [((1.3, 0.3), 0.7, 0.0), ((1.4, 0.3), 0.9, 0.5), ((1.3, 0.2), 0.4, 1.1)],
    ):
        loops = [
            at_height(circle(centre, radius, 7, 180 / 7 * storey), y)
            for storey, (centre, radius, y) in enumerate(rings)
        ]
        faces = [loops[0][::-1], loops[-1]]
        for low, high in zip(loops, loops[1:]):
            for i in range(len(low)):
                faces += [[low[i - 1], low[i], high[i - 1]], [low[i], high[i], high[i - 1]]]
        model.solid(faces)
    return model
