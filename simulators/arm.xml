<mujoco model="two-link arm">
  <!-- It moves in a level plane, and carries a load at its tip. -->
  <option timestep="0.005"/>
  <default>
    <joint axis="0 0 1" damping="0.3" armature="0.05"/>
    <geom type="capsule" size="0.02" contype="0" conaffinity="0"/>
    <motor ctrllimited="true" ctrlrange="-10 10"/>
  </default>
  <worldbody>
    <body name="upper">
      <joint name="shoulder"/>
      <geom fromto="0 0 0 0.4 0 0" mass="1"/>
      <body name="lower" pos="0.4 0 0">
        <joint name="elbow"/>
        <geom fromto="0 0 0 0 0.3 0" mass="0.6"/>
        <geom type="sphere" pos="0 0.3 0" size="0.04" mass="0.5"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="shoulder"/>
    <motor joint="elbow"/>
  </actuator>
</mujoco>
