<?xml version="1.0"?>
<package format="3">
  <name>tf2_msgs</name>
  <version>0.0.0</version>
  <description>Just the message of /tf, for scripts/test_ros.sh</description>
  <maintainer email="nobody@example.com">Spokecity</maintainer>
  <license>As Spokecity</license>
  <member_of_group>rosidl_interface_packages</member_of_group>
</package>
