# A 1 MW plant on an island's shore, with air conditioning for its hotels.
format: 3
site:
  profile: kona
plant:
  rated_power: 1 MW
cooling:
  load: 6 MW
  load_factor: 60%
  price: 0.10 USD/kWh
cost:
  siting: shore
  year: 2025
  discount_rate: 8%
  electricity_price: 0.45 USD/kWh
  # These two sums, the tariffs and the terms below are examples, and no one's offer.
  items:
    trenching: 3 million USD
    chilled water mains: 5 million USD
finance:
  inflation: 2.5%
  price_escalation: 2.5%
  degradation: 0.2%
  construction_time: 2 yr
  tax_rate: 20%
  scenarios:
    commercial bank:
      target_dscr: 1.4
      loan_rate: 8%
      loan_term: 15 yr
      discount_rate: 10%
    development bank:
      grant: 20%
      debt_fraction: 70%
      loan_rate: 3%
      loan_term: 25 yr
      discount_rate: 6%
optimize:
  objective: lcoe
