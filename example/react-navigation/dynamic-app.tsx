import { createBottomTabNavigator } from '@react-navigation/bottom-tabs'
import { NavigationContainer } from '@react-navigation/native'
import { createNativeStackNavigator } from '@react-navigation/native-stack'
import { createRoot } from 'react-dom/client'
import type { ParamList } from 'route-contract/linking'
import { Arrivals, Book, Books, NotFound } from './pages.js'
import { linking, type library, type main, type screens } from './screens.js'

const Root = createNativeStackNavigator<ParamList<typeof screens>>()
const Tabs = createBottomTabNavigator<ParamList<typeof main>>()
const Stack = createNativeStackNavigator<ParamList<typeof library>>()

const Library = () => (
  <Stack.Navigator>
    <Stack.Screen name="Books" component={Books} />
    <Stack.Screen name="Book" component={Book} getId={linking.getId('Book')} />
  </Stack.Navigator>
)

const Main = () => (
  <Tabs.Navigator
    backBehavior="fullHistory"
    screenOptions={{ tabBarIconStyle: { display: 'none' } }}
  >
    <Tabs.Screen name="Library" component={Library} options={{ headerShown: false }} />
    <Tabs.Screen name="Arrivals" component={Arrivals} />
  </Tabs.Navigator>
)

createRoot(document.getElementById('root')!).render(
  <NavigationContainer linking={linking}>
    <Root.Navigator>
      <Root.Screen name="Main" component={Main} options={{ headerShown: false }} />
      <Root.Screen name="NotFound" component={NotFound} options={{ title: 'Not found' }} />
    </Root.Navigator>
  </NavigationContainer>,
)
