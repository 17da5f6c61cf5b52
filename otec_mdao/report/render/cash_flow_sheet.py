"""The cash flow of `components/cost/cash_flow.py` as a spreadsheet's formulas.

In a formula, `{name}` is a term, a sum or this year's cell of a column; `{name_before}` and
`{name_after}` are that column's cells in the years beside it, `{name_years}` is all of it from year
1, `{name_later}` all after this year, and `{name_last}` its last cell.
"""

MONEY, SHARE, NUMBER = "#,##0", "0.00%", "0.000"
_WORTH = "SUMPRODUCT({cash_flow_years}*EXP(-{search_before}*{year_years}))"
_MOMENT = "SUMPRODUCT({year_years}*{cash_flow_years}*EXP(-{search_before}*{year_years}))"
_PRICED = 'IF({{fault}}<>"",NA(),IF(ISNUMBER({{price}}),{},"no tariff"))'

COLUMNS = {
    "year": ("Year", "0", "{year_before}+1"),
    "energy": (
        "Electricity sold (kWh)",
        MONEY,
        "{energy_sold}*(1-{degradation})^({year}-1)*{running}*{energy_trend}",
    ),
    "tariff": ("Tariff, per kWh", "0.0000", "{first_tariff}*(1+{price_escalation})^({year}-1)"),
    "electricity_sales": ("Sales of electricity", MONEY, "{energy}*{tariff}"),
    "other_sales": (
        "Other sales",
        MONEY,
        "{sales}*(1+{price_escalation})^({year}-1)*{running}*{sales_trend}",
    ),
    "operating": ("Running cost", MONEY, "{running_cost}*{inflated}*{running}"),
    "earnings": ("Earnings", MONEY, "{electricity_sales}+{other_sales}-{operating}"),
    "replacements": ("Replacements", MONEY, "({renewals})*{inflated}*({running}-{closing})"),
    "removal": ("Decommissioning", MONEY, "{decommissioning}*{capital}*{inflated}*{closing}"),
    "interest": ("Interest", MONEY, "{loan_rate}*{owed}"),
    "principal": ("Repayment", MONEY, "{service}-{interest}"),
    "depreciation": (
        "Depreciation",
        MONEY,
        "{funded}*(1-{tax_credit}/2)*({schedule}*{running}+SUM({schedule_later})*{closing})",
    ),
    "tax": ("Tax", MONEY, "{tax_rate}*({profit}-{losses_before}+{losses})"),
    "credit": (
        "Tax credit",
        MONEY,
        'IF({tax_losses}="refund",{credit_left_before},MIN({tax},{credit_left_before}))',
    ),
    "cash_flow": (
        "Cash flow to the owner",
        MONEY,
        "{earnings}-{replacements}-{removal}-{service}-{tax}+{credit}",
    ),
    "so_far": ("Running total", MONEY, "{so_far_before}+{cash_flow}"),
    "cover": ("Debt cover", "0.00", 'IF({service}>0,{earnings}/{service},"")'),
    "profit": (
        "Profit before losses are set against it",
        MONEY,
        "{earnings}-{replacements}-{removal}-{interest}-{depreciation}",
    ),
    "losses": (
        "Tax losses carried forward",
        MONEY,
        'IF({tax_losses}="refund",0,MAX(0,{losses_before}-{profit}))',
    ),
    "credit_left": ("Tax credit not yet used", MONEY, "{credit_left_before}-{credit}"),
    "service": (
        "Loan payment",
        MONEY,
        "IF({target_dscr}>0,{spare}*IF({offered}>{debt},{debt}/{offered},1),"
        "{debt}*{repaying}/NPV({loan_rate},{repaying_years}))",
    ),
    "owed": (
        "Owed as the year opens",
        MONEY,
        "IF({year}=1,{debt},{owed_before}-{principal_before})",
    ),
    "spare": (
        "Payment that the cover allows",
        MONEY,
        "IF({target_dscr}>0,MAX({earnings},0)*{repaying}/{target_dscr},0)",
    ),
    "turning": (
        "Time of payback",
        "0.00",
        "IF(AND({so_far_before}<0,{so_far}>=0),{year}-1-{so_far_before}/{cash_flow},0)",
    ),
    "running": ("Share of the year in operation", NUMBER, "MAX(0,MIN(1,{lifetime}-{year}+1))"),
    "closing": ("Share of the closing", NUMBER, "{running}-N({running_after})"),
    "repaying": (
        "Share of the year in the loan",
        NUMBER,
        "MAX(0,MIN({running},{loan_term}-{year}+1))",
    ),
    "inflated": ("Inflation since year 1", NUMBER, "(1+{inflation})^({year}-1)"),
    # IRR() knows only whole years, so Newton's method brings its root to the time to build.
    "search": (
        "Search for ln(1 + IRR), a step a row",
        "0.000000",
        f"IFERROR({{search_before}}+(LN({_WORTH}/{{equity}})-{{wait}}*{{search_before}})"
        f'/({{wait}}+{_MOMENT}/{_WORTH}),"none")',
    ),
    "schedule": ("Depreciation schedule", SHARE, None),
    "energy_trend": ("Electricity as the sea changes", SHARE, None),
    "sales_trend": ("Other sales as the sea changes", SHARE, None),
}
"""Heading, number format and formula. A column with no formula holds data."""

FIRST_YEAR = {
    "year": "0",
    "cash_flow": "-{equity}",
    "so_far": "{cash_flow}",
    "losses": "0",
    "credit_left": "{tax_credit}*{funded}",
    "search": "LN(1+{root})",
}
"""The row of year 0."""

RENEWAL = "{cost}*(INT({year}/{interval}+1E-9)-INT(({year}-1)/{interval}+1E-9))"

SUMS = {
    "npv": (
        "Net present value (NPV)",
        MONEY,
        _PRICED.format("NPV({nominal_rate},{cash_flow_years})-{equity}*(1+{nominal_rate})^{wait}"),
    ),
    "irr": (
        "Owner's return (IRR)",
        SHARE,
        # A root at which the NPV rises is an artefact of the closing costs, and no return.
        _PRICED.format(
            "IFERROR(IF(AND(NPV({found}-1E-6,{cash_flow_years})>{equity}*(1+{found}-1E-6)^{wait},"
            "NPV({found}+1E-6,{cash_flow_years})<{equity}*(1+{found}+1E-6)^{wait}),"
            '{found},"none"),"none")'
        ),
    ),
    "payback": (
        "Payback time (years)",
        "0.0",
        _PRICED.format('IF(SUM({cash_flow_all})>=0,MAX({turning_years}),"none")'),
    ),
    "least_cover": ("Least debt cover (DSCR)", "0.00", 'IF({debt}>0,MIN({cover_years}),"no loan")'),
    "debt": (
        "Loan",
        MONEY,
        "IF({target_dscr}>0,MIN({offered},{spent}/(1-{accrued})),"
        "{debt_fraction}*{spent}/(1-{debt_fraction}*{accrued}))",
    ),
    "equity": ("Owner's investment", MONEY, "ROUND({funded}-{debt},2)"),
    "funded": ("Cost to fund, with the loan's interest", MONEY, "{spent}+{debt}*{accrued}"),
    "spent": ("Cost after any grant", MONEY, "{capital}*(1-{grant})+{construction_interest}"),
    "wait": ("Mean years from spending to operation", "0.0", "{construction_time}/2"),
    "accrued": ("Share of the loan that is interest by then", SHARE, "1-(1+{loan_rate})^(-{wait})"),
    "first_tariff": ("Tariff in the first year", "0.0000", "IF(ISNUMBER({price}),{price},{even})"),
    "offered": ("Loan that the cover allows", MONEY, "NPV({loan_rate},{spare_years})"),
    "nominal_rate": (
        "Discount rate with inflation",
        SHARE,
        "(1+{discount_rate})*(1+{inflation})-1",
    ),
    "root": (
        "Start of the search for the return",
        SHARE,
        "IFERROR(IRR({cash_flow_all},{guess}),IFERROR(IRR({cash_flow_all},0.1),"
        "IFERROR(IRR({cash_flow_all},-0.05),IFERROR(IRR({cash_flow_all},0.5),{guess}))))",
    ),
    "found": ("End of that search", SHARE, 'IFERROR(EXP({search_last})-1,"none")'),
    "fault": (
        "Fault in the terms, if any",
        "@",
        'IF({lifetime}>MAX({year_years}),"The life is longer than this table",'
        'IF(AND({debt}>0,{loan_term}>{lifetime}),"The loan outlives the plant",""))',
    ),
}
"""The figures above the table."""
