"""The values of `plant.basis`. Each is a set of assumptions, which every part of a plant is given."""

from otec_mdao.components.assumptions import BENTON_FOULING, NEW_ROUGHNESS, Assumptions

BASIS = "plant.basis"
MEANING = "A plant that can be built; or the ideal one, which leaves out many losses"
PRESETS = {
    "engineered": Assumptions(),
    "ideal": Assumptions(
        wall_law="hoop",
        turbine_law="flow",
        spray_film="nusselt",
        condensing_film="chen",
        steam_film="nusselt",
        size_effects=False,
        bundle_hardware=False,
        plate_hardware=False,
        vapour_path=False,
        seawater_works=False,
        services=False,
        cold_fouling=BENTON_FOULING,
        tube_wall=3.5e-4,
        minimum_wall=0.0,
        tube_end_loss=1.5,
        other_fluid_velocity=None,
        honeycomb_velocity=1.0,
        shortest_plate=1.0,
        pipe_roughness=NEW_ROUGHNESS,
    ),
}
