"""The definition and the results in other programs' formats: Excel, CSV and ReqIF."""
