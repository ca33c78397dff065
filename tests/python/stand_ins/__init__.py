"""Stand-ins for PX4 and ArduPilot, after the autopilots' own sources.

They import nothing but the standard library, and know the aircraft only by the wire. Like the real
ones they estimate its state from the sensors, and never steer by the truth. `python -m stand_ins`
takes off, flies to the corners of a mission, and lands.
"""
