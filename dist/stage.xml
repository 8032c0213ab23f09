<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the installed tree once, then packs it for the Debian package and for laptops. -->
<project default="pack">
  <property name="share" value="${stage}/usr/share"/>
  <property name="jars" location="../apps/target/lib"/>

  <target name="stage">
    <delete dir="${stage}"/>
    <delete><fileset dir="${stage}/.." includes="kvmx*" erroronmissingdir="false"/></delete>
    <mkdir dir="${stage}/etc/kvmx"/>
    <copy todir="${stage}"><fileset dir="root"/></copy>
    <copy todir="${share}/kvmx/lib"><fileset dir="${jars}"/></copy>
    <copy todir="${share}/kvmx"><fileset dir="../apps/src/main/launcher"/></copy>
    <copy todir="${share}/kvmx/boards"><fileset dir="../board-configs"/></copy>
    <copy todir="${share}/doc/kvmx"><fileset dir=".." includes="README.md docs/**"/></copy>

    <mkdir dir="${share}/bash-completion/completions"/>
    <java classname="kvmx.apps.Main" classpath="${jars}/*" fork="true" failonerror="true" logerror="true"
        jvm="${java.home}/bin/java" output="${stage}/completion">
      <arg value="completion"/>
    </java>
    <copy file="${stage}/completion" tofile="${share}/bash-completion/completions/kvmx">
      <filterchain><headfilter skip="1" lines="-1"/></filterchain>
    </copy>
    <delete file="${stage}/completion"/>

    <tstamp><format property="date" pattern="EEE, dd MMM yyyy HH:mm:ss Z" locale="en"/></tstamp>
    <replace file="${share}/doc/kvmx/changelog">
      <replacefilter token="@VERSION@" value="${version}"/>
      <replacefilter token="@DATE@" value="${date}"/>
    </replace>
    <!-- Ant's own gzip cannot give the compression that Debian's policy asks for. -->
    <exec executable="gzip" dir="${share}" failonerror="true">
      <arg line="-9n doc/kvmx/changelog man/man1/kvmx.1"/>
    </exec>
  </target>

  <target name="pack" depends="stage">
    <patternset id="programs" includes="**/bin/kvmx **/archive-classes"/>
    <tar destfile="${stage}/../data.tar" longfile="gnu">
      <tarfileset dir="${stage}" username="root" group="root" excludes="**/bin/kvmx **/archive-classes **/broker/**"/>
      <tarfileset dir="${stage}" username="root" group="root" filemode="755"><patternset refid="programs"/></tarfileset>
    </tar>
    <tar destfile="${stage}/../kvmx-${version}.tar.gz" compression="gzip" longfile="gnu">
      <tarfileset dir="${stage}/usr" prefix="kvmx-${version}" includes="share/**" excludes="**/archive-classes **/lintian/** **/changelog.gz"/>
      <tarfileset dir="${stage}/usr" prefix="kvmx-${version}" includes="bin/kvmx" filemode="755"/>
      <tarfileset dir=".." prefix="kvmx-${version}" includes="LICENSE"/>
    </tar>
  </target>
</project>
