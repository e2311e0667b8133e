"""Has KiCad's design-rule check judge fabgen's pours: run by the Python that has pcbnew.

usage: pour_drc.py BOARD FILLS.json OUT_BOARD

FILLS.json lists [copper layer number, net, inner point, ring] in nanometres with Y up. Each ring replaces the fill
of the highest zone of its net and layer whose outline holds the point.
"""

import importlib
import json
import sys
from pathlib import Path


def main() -> None:
    pcbnew = importlib.import_module("pcbnew")
    source, fills, target = sys.argv[1:]
    board = pcbnew.LoadBoard(source)
    copper = list(board.GetEnabledLayers().CuStack())
    zones = [*board.Zones(), *(zone for footprint in board.GetFootprints() for zone in footprint.Zones())]
    zones = [zone for zone in zones if not zone.GetIsRuleArea()]
    zones.sort(key=lambda zone: -zone.GetAssignedPriority())
    areas = [abs(zone.Outline().Area()) for zone in zones]
    by_net: dict[str, list[int]] = {}
    for number, zone in enumerate(zones):
        zone.UnFill()
        by_net.setdefault(zone.GetNetname().replace("{slash}", "/"), []).append(number)
    shapes = {}
    for layer_number, net, (x, y), ring in json.loads(Path(fills).read_text()):
        layer = copper[layer_number - 1]
        chain = pcbnew.SHAPE_LINE_CHAIN([pcbnew.VECTOR2I(x, -y) for x, y in ring], True)
        for number in by_net.get(net, []):
            zone = zones[number]
            fits = zone.IsOnLayer(layer) and abs(chain.Area()) < 1.02 * areas[number]
            if fits and zone.Outline().Contains(pcbnew.VECTOR2I(x, -y)):
                if (number, layer) not in shapes:
                    shapes[number, layer] = pcbnew.SHAPE_POLY_SET()
                shapes[number, layer].AddOutline(chain)
                break
    for (number, layer), shape in shapes.items():
        zones[number].SetFilledPolysList(layer, shape)
        zones[number].SetIsFilled(True)
    pcbnew.SaveBoard(target, board)
    print(sum(shape.OutlineCount() for shape in shapes.values()))


if __name__ == "__main__":
    main()
