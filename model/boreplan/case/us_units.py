"""US customary units by the ending of a key, for the readers and writers. A case itself is in SI."""

from typing import NamedTuple

FOOT_M, INCH_M, POUND_KG, GALLON_M3 = 0.3048, 0.0254, 0.45359237, 231 * 0.0254**3
BTU_J, RANKINE_K = 1055.05585262, 5 / 9
BTU_H_W = BTU_J / 3600
TON_W = 12_000 * BTU_H_W
GPM_AT_C = 20  # where a mixture without a temperature of its own has its density taken
PSI_PA = POUND_KG * 9.80665 / INCH_M**2


class Unit(NamedTuple):
    size: float  # in the SI unit that it stands for
    zero: float = 0  # what it reads where that unit reads 0

    def to_si(self, value: float) -> float:
        return (value - self.zero) * self.size

    def from_si(self, value: float) -> float:
        return value / self.size + self.zero


def _powers(unit_w: float) -> dict[str, Unit]:
    sizes_w = {"btu_h": BTU_H_W, "kbtu_h": 1e3 * BTU_H_W, "tons": TON_W}
    return {name: Unit(size_w / unit_w) for name, size_w in sizes_w.items()}


# For each SI ending, those that may stand in its place. The longest ending of a key counts.
US_ENDINGS = {
    "m": {"ft": Unit(FOOT_M), "in": Unit(INCH_M)},
    "c": {"f": Unit(RANKINE_K, 32)},
    "k": {"f": Unit(RANKINE_K)},
    "k_m": {"f_ft": Unit(RANKINE_K / FOOT_M), "f_100ft": Unit(RANKINE_K / FOOT_M / 100)},
    "w_mk": {"btu_hftf": Unit(BTU_H_W / FOOT_M / RANKINE_K)},
    "mk_w": {"hftf_btu": Unit(FOOT_M * RANKINE_K / BTU_H_W)},
    "w_m2": {"btu_hft2": Unit(BTU_H_W / FOOT_M**2)},
    "j_m3k": {"btu_ft3f": Unit(BTU_J / FOOT_M**3 / RANKINE_K)},
    "j_kgk": {"btu_lbf": Unit(BTU_J / POUND_KG / RANKINE_K)},
    "kg_m3": {"lb_ft3": Unit(POUND_KG / FOOT_M**3)},
    "kg_s": {"lb_h": Unit(POUND_KG / 3600), "gpm": Unit(GALLON_M3 / 60)},  # gpm: times the density
    "pa_s": {"cp": Unit(1e-3), "lb_fth": Unit(POUND_KG / FOOT_M / 3600)},
    "pa": {"psi": Unit(PSI_PA), "ft_water": Unit(FOOT_M * 9806.65)},
    "w": _powers(1),
    "kw": _powers(1e3),
    "kwh": {"kbtu": Unit(BTU_H_W), "mmbtu": Unit(1e3 * BTU_H_W), "ton_hours": Unit(TON_W / 1e3)},
    "cop": {"eer": Unit(BTU_H_W)},
    "per_m": {"per_ft": Unit(1 / FOOT_M)},
    "per_kw": {"per_ton": Unit(1e3 / TON_W), "per_kbtu_h": Unit(1 / BTU_H_W)},
    "per_kwh": {"per_kbtu": Unit(1 / BTU_H_W), "per_mmbtu": Unit(1e-3 / BTU_H_W)},
}


def us_keys(key: str) -> dict[str, Unit]:
    """The names under which a key may be given in US units."""
    ending = max((each for each in US_ENDINGS if f"_{key}".endswith(f"_{each}")), key=len, default="")
    return {key.removesuffix(ending) + name: unit for name, unit in US_ENDINGS.get(ending, {}).items()}
