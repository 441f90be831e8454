"""Other people's code, in other processes.

- ``wire``: the format of every message. It stands alone, so any interpreter can load it by path.
- ``child``: any command line as a child that answers calls, within limits.
"""
