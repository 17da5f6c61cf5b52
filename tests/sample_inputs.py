"""Case keys and small tables that several tests share."""

CYCLES = {
    "closed": {},
    "closed-2": {"plant.stages": 2},
    "open": {"plant.cycle": "open"},
    "hybrid": {"plant.cycle": "hybrid"},
    "kalina": {"plant.cycle": "kalina"},
    "uehara": {"plant.cycle": "uehara"},
}
VARIANTS = {
    "closed-4": {"plant.stages": 4, "evaporator.type": "fixed", "condenser.type": "plate"},
    "hybrid-2": {"plant.cycle": "hybrid", "plant.stages": 2},
    "open-direct": {"plant.cycle": "open", "condenser.type": "direct-contact"},
    "kalina-plate": {
        "plant.cycle": "kalina",
        "evaporator.type": "plate",
        "condenser.type": "fixed",
    },
    "plate": {"evaporator.type": "plate", "condenser.type": "plate", "plant.fluid": "R32"},
    "pool": {"evaporator.type": "pool", "evaporator.bundle_height": "1 m", "cost.siting": "shore"},
    "honeycomb": {"evaporator.type": "honeycomb", "condenser.type": "honeycomb"},
    "boiler": {"evaporator.type": "direct-contact", "plant.fluid": "R113"},
    "kona": {"site.profile": "kona", "evaporator.material": "aluminium"},
}
RISK = {
    "uncertainty.samples": 1,
    "uncertainty.inputs.site.warm_temperature.normal": "[26 degC, 0.5 K]",
    "uncertainty.inputs.generator.efficiency.uniform": "[0.93, 0.96]",
}
TABLES = {
    "series.csv": "time,warm_temperature [degC],cold_temperature [degC]\n"
    "2024-01-01,24.5,4.4\n2024-04-01,25.8,4.5\n2024-07-01,27.9,4.6\n2024-10-01,26.1,4.5\n",
    "sites.csv": "warm_temperature [degC],cold_temperature [degC]\n25,5\n28,4\n",
}
HOSTILE_TITLE = '=HYPERLINK("x") </title><img src=x onerror="window.ran=1">'
APPRAISAL = f"""# {HOSTILE_TITLE}
format: 2
site: {{profile: kona, cold_depth: 1000 m, warm_trend: 0.2 K/decade}}
plant: {{rated_power: 5 MW, basis: ideal}}
cooling: {{load: 10 MW, price: 0.08 EUR/kWh}}
cost:
  currency: EUR
  exchange_rate: 0.9
  year: 2024
  lifetime: 28.5 yr
  electricity_price: 0.5 EUR/kWh
  replacements.screens: {{cost: 2e6 EUR, interval: 8 yr}}
finance:
  inflation: 2%
  price_escalation: 1%
  degradation: 0.3%
  tax_rate: 25%
  debt_fraction: 50%
  decommissioning: 5%
  construction_time: 2.5 yr
  scenarios:
    "=1+1": {{target_dscr: 1.5, depreciation: macrs-5, tax_credit: 30%, discount_rate: 6%}}
    poor:
      {{electricity_price: 0.02 EUR/kWh, cooling.price: 0 EUR/kWh, grant: 10%, lifetime: 15 yr,
      loan_term: 10 yr, tax_rate: 0}}
    refunded: {{tax_losses: refund, tax_credit: 10%}}
optimize.vary: [evaporator.velocity]
"""
